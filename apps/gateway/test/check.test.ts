import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { check } from '../src/commands/check.js';
import { migrate } from '../src/commands/migrate.js';
import { adjustmentsFile } from './support/adjustments.js';
import { finish, finishInProcess, providers, ROOT } from './support/command.js';
import { forAll } from './support/harness.js';
import { temporaryFolder } from './support/programs.js';
import { ProviderProxy, type Reply } from './support/provider-proxy.js';
import { sql } from './support/resources.js';

const CATALOG_FILE = join(ROOT, 'apps/sandbox/catalog.yaml');

it('check names what fails, passes what works, and orders nothing', async () => {
  const { sandbox, env } = await providers();
  const failing = await finish('check', { ...env, FIT_CLIENT_SECRET: 'wrong', OPL_PASSWORD: 'wrong' });
  expect(failing.code).toBe(1);
  expect(failing.output).toMatch(
    /migrations will run[^]*FAILED +provider opl: .*401[^]*ok +provider united-way[^]*FAILED +provider fit: .*token/,
  );

  expect(await finish('migrate', { DATABASE_URL: env.DATABASE_URL })).toEqual({
    code: 0,
    output: expect.stringContaining('Migrated'),
  });
  expect(await finish('check', env)).toEqual({ code: 0, output: expect.stringContaining('up to date') });
  expect(Object.values(sandbox.providers).flatMap((simulator) => simulator.ledger())).toEqual([]);
});

it('check tries adjustments on the examples, and a bad file stops the start with its line', async () => {
  const { env } = await providers();
  const withFile = (yaml: string) => ({ ...env, ...forAll('ADJUSTMENTS_FILE', adjustmentsFile(yaml)) });
  const add = `'$ ~> | $ | { "extra": 1 } |'`;
  const passing = await finishInProcess(
    check,
    withFile(`outgoing:\n  submit: ${add}\n  cancel: ${add}\n  change: ${add}\nincoming: $`),
  );
  expect(passing.code, passing.output).toBe(0);
  expect(passing.output.match(/ok +adjustments of .*outgoing.submit changed (\d+) of \1 /g)).toHaveLength(3);

  expect(await finishInProcess(check, withFile(`outgoing:\n  submit: '{ "a": 1 }'`))).toEqual({
    code: 1,
    output: expect.stringMatching(/FAILED +adjustments of opl: on the example .* our reference/),
  });
  expect(await finishInProcess(check, withFile('warnOnly: [PLA_0007_A, tooLng /description]'))).toEqual({
    code: 1,
    output: expect.stringMatching(/adjustments.yaml:1: warnOnly.* "tooLng"\. Did you mean "tooLong"/),
  });
  expect(await finish('serve', withFile(`\nincoming: '$ ~> |'`))).toEqual({
    code: 1,
    output: expect.stringMatching(/OPL_ADJUSTMENTS_FILE .*adjustments.yaml:2: incoming: /),
  });
});

it('check fails on a misspelt name, with the nearest one', async () => {
  const { DATABASE_URL, ...env } = (await providers()).env;
  expect(await finish('check', { ...env, DATABSE_URL: DATABASE_URL })).toEqual({
    code: 1,
    output: expect.stringMatching(
      /^FAILED +settings: DATABSE_URL is not a setting. Did you mean DATABASE_URL\?[^]*database: embedded/,
    ),
  });
});

it('check does not pass a wrong path on the right server', async () => {
  const { env } = await providers();
  const wrong = (name: string) => ({ [name]: `${env[name]}/v2` });
  const bases = await finishInProcess(check, {
    ...env,
    ...wrong('OPL_BASE_URL'),
    ...wrong('UNITED_WAY_BASE_URL'),
    ...wrong('FIT_BASE_URL'),
  });
  expect(bases.output.match(/FAILED .*_BASE_URL is not shown to be right.* 404/g)).toHaveLength(3);
  expect((await finishInProcess(check, { ...env, ...wrong('OPL_INVENTORY_URL') })).output).toMatch(
    /FAILED .*OPL_INVENTORY_URL/,
  );
  expect((await finishInProcess(check, { ...env, OPL_PATCH_URL: env.OPL_INVENTORY_URL })).output).toMatch(
    /FAILED .*OPL_PATCH_URL/,
  );
});

it.each<[string, Reply]>([
  ['a page', [200, '<html>Welcome</html>']],
  ['an empty list', [200, []]],
  ['405', [405, { code: 61 }]],
])('check does not pass a server that answers everything with %s', async (_, reply) => {
  const { sandbox, env } = await providers();
  const proxy = new ProviderProxy();
  proxy.answer = ({ method }) => (method === 'GET' ? reply : undefined);
  const { code, output } = await finishInProcess(check, { ...env, ...(await proxy.before(sandbox.url, env)) });
  expect([code, output.match(/FAILED .*_BASE_URL is not shown to be right/g)?.length]).toEqual([1, 3]);
});

it('check previews every offer at each of its providers, and says what it could not try', async () => {
  const { OPL_INVENTORY_URL: _, ...env } = (await providers()).env;
  const { code, output } = await finishInProcess(check, { ...env, CATALOG_FILE });
  expect(code, output).toBe(0);
  for (const provider of ['opl', 'united-way', 'fit'])
    for (const offer of ['fibre-300', 'fibre-1000'])
      expect(output).toMatch(`ok      offer ${offer} at ${provider}: previewed`);
  expect(output).toMatch(/untried provider opl: our credentials[^]*untried notifications[^]*untried offers/);
});

it('check names the offer, and the option, that a provider’s rules would refuse', async () => {
  const file = join(temporaryFolder(), 'catalog.yaml');
  const catalog = parse(readFileSync(CATALOG_FILE, 'utf8'), { merge: true });
  const offer = JSON.parse(JSON.stringify(catalog.offers['fibre-300']));
  const optional = offer.providers.opl.items.find((item: any) => item.when && !offer.options[item.when].default);
  optional.offering = 'X'.repeat(200);
  offer.parameters = { ...offer.parameters, vlan: { description: 'VLAN', required: true } };
  offer.providers.fit.items[0].characteristics = [{ name: 'vlan', parameter: 'vlan' }];
  writeFileSync(file, JSON.stringify({ offers: { odd: offer } }));
  const { code, output } = await finishInProcess(check, { ...(await providers()).env, CATALOG_FILE: file });
  expect(code).toBe(1);
  expect(output).toMatch(/FAILED +offer odd at opl: with ".*" set to true, a new line would be refused/);
  expect(output).toMatch(/ok +offer odd at united-way[^]*untried offer odd at fit: it needs a value for "VLAN"/);
});

it('check and migrate name a database that the role cannot use', async () => {
  const { env } = await providers();
  const username = `role_${process.pid}`;
  await sql(env.DATABASE_URL, `CREATE ROLE ${username} LOGIN PASSWORD 'secret'`);
  const DATABASE_URL = Object.assign(new URL(env.DATABASE_URL), { username, password: 'secret' }).href;
  expect((await finishInProcess(check, { ...env, DATABASE_URL })).output).toMatch(
    /FAILED +database: .* may not create tables/,
  );
  await finishInProcess(migrate, env);
  expect(await finishInProcess(migrate, { DATABASE_URL })).toEqual({
    code: 1,
    output: expect.stringMatching('belong to another role'),
  });
});
