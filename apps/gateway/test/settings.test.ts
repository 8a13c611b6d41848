import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readEnvFile, readSettings, SettingsReader } from '#platform';
import { readAccounts } from '#providers';
import { DIALECTS } from '../src/adapters.js';
import { readConfig } from '../src/config.js';
import { ROOT } from './support/command.js';
import { temporaryFolder } from './support/programs.js';

const OPL = { OPL_BASE_URL: 'https://opl.example', OPL_BUYER_ID: '4', OPL_WEBHOOK_SECRET: 'hook', OPL_USERNAME: 'isp' };
const NO_PASSWORD = { API_KEYS: 'crm:crm:secret', PROVIDERS: 'opl', ...OPL };
const VALID = { ...NO_PASSWORD, OPL_PASSWORD: 'password' };

function file(content: string | Buffer) {
  const path = join(temporaryFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

function passwordIn(env: Record<string, string>, dotEnv = '') {
  const { accounts, remarks } = readConfig({ ...NO_PASSWORD, ...env }, readEnvFile(file(dotEnv)));
  return { password: (accounts[0].credentials as any).password, remarks };
}

describe('a value in .env', () => {
  it.each([
    ['OPL_PASSWORD=Tajne#2026', 'Tajne#2026'],
    ['OPL_PASSWORD=#2026', '#2026'],
    ['OPL_PASSWORD=a=b$c\\n"d"', 'a=b$c\\n"d"'],
    ['export OPL_PASSWORD = Tajne  2026 \r\n', 'Tajne  2026'],
    ['OPL_PASSWORD: Tajne', 'Tajne'],
    ['OPL_PASSWORD="Tajne #2026" # since March', 'Tajne #2026'],
    ["# The password\n\nOPL_PASSWORD='Ta\\njne'\n#OPL_PASSWORD=old", 'Ta\\njne'],
    ['OPL_PASSWORD=`it\'s "so"`', 'it\'s "so"'],
  ])('is taken whole from %j', (line, password) => {
    expect(passwordIn({}, line)).toEqual({ password, remarks: [] });
  });

  it.each([
    ['OPL_PASSWORD=Tajne #2026', 'Tajne', /line 1: OPL_PASSWORD ends before " #"/],
    ['OPL_PASSWORD="Tajne"#2026', 'Tajne', /ends at its closing quote/],
    ['OPL_PASSWORD=Tajne\n2026', 'Tajne', /line 2: this is not NAME=value/],
    ['OPL_PASSWORD=2026\n\nOPL_PASSWORD=Tajne', 'Tajne', /line 3: OPL_PASSWORD is set again/],
    ['OPL_PASSWORD="Tajne"2026', '"Tajne"2026', /quotes of OPL_PASSWORD/],
    ['OPL_PASSWORD="Tajne\\n2026"', 'Tajne\n2026', /holds a line break/],
    ['OPL_PASSWORD="Tajne "', 'Tajne', /spaces around OPL_PASSWORD.*OPL_PASSWORD_FILE/],
  ])('is changed only with a word, which does not quote it: %j', (line, password, remark) => {
    const found = passwordIn({}, line);
    expect(found).toEqual({ password, remarks: [expect.stringMatching(remark)] });
    expect(found.remarks[0]).not.toMatch(/Tajne|2026/);
  });

  it('is never changed in silence, whatever it holds', () => {
    const path = file('');
    const value = fc.string({ unit: fc.constantFrom(...'ab #\\$=:\'"`\t'), maxLength: 8 }).map((rest) => `x${rest}y`);
    const property = fc.property(value, (written) => {
      writeFileSync(path, `A=${written}\nB='next'\n`);
      const { values, remarks } = readEnvFile(path);
      expect([values.A === written || remarks.length > 0, values.B]).toEqual([true, 'next']);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('gives way to the environment', () => {
    expect(passwordIn({ OPL_PASSWORD: 'outer' }, 'OPL_PASSWORD=inner').password).toBe('outer');
  });
});

it.each(['postgres://isp:2026#Tajne@db/orders', 'postgres://isp:Tajne#2026@db/orders'])(
  'refuses %s, which a # would cut',
  (DATABASE_URL) => {
    expect(() => readConfig({ ...VALID, DATABASE_URL })).toThrow(/^(?![^]*Tajne)[^]*DATABASE_URL.*write # as %23/);
  },
);

describe('a setting from a file', () => {
  it.each([' Tajne #"2026" \n', ' Tajne #"2026" \r\n', Buffer.from('\ufeff Tajne #"2026" \r\n', 'utf16le')])(
    'loses only its last line break: %j',
    (content) => {
      expect(passwordIn({ OPL_PASSWORD_FILE: file(content) })).toEqual({
        password: ' Tajne #"2026" ',
        remarks: [expect.stringMatching('a space, which is kept')],
      });
    },
  );

  it('may list its entries on lines, and may be a URL', () => {
    const { API_KEYS: _, ...rest } = VALID;
    const files = {
      API_KEYS_FILE: file('crm:crm:one\r\nops:operator:two\r\n'),
      DATABASE_URL_FILE: file('postgres://db/orders\n'),
    };
    expect(readConfig({ ...rest, ...files })).toMatchObject({
      settings: { apiKeys: [{ secret: 'one' }, { secret: 'two' }], databaseUrl: 'postgres://db/orders' },
      misspellings: [],
    });
  });

  it('must be there, hold something and be the only one', () => {
    expect(() => readConfig({ ...VALID, DATABASE_URL_FILE: '/nowhere' })).toThrow(/DATABASE_URL_FILE .* \(ENOENT\)/);
    expect(() => readConfig({ ...VALID, DATABASE_URL_FILE: file('\n') })).toThrow(/DATABASE_URL_FILE .* is empty/);
    expect(() => readConfig({ ...VALID, OPL_PASSWORD_FILE: file('x') })).toThrow(
      /OPL_PASSWORD or OPL_PASSWORD_FILE, not both/,
    );
  });
});

describe('a name that is not a setting', () => {
  it.each([
    ['DATABSE_URL', 'DATABASE_URL'],
    ['DATABASE_URI', 'DATABASE_URL'],
    ['database_url', 'DATABASE_URL'],
    ['DB_URL', 'DATABASE_URL'],
    ['DATABASE_URL_FIEL', 'DATABASE_URL_FILE'],
    ['PROT', 'PORT'],
    ['API_KEY', 'API_KEYS'],
    ['OIDC_ISUER', 'OIDC_ISSUER'],
    ['OPL_PASWORD', 'OPL_PASSWORD'],
    ['OPL_TIMEOUT', 'OPL_TIMEOUT_MS'],
    ['OPL_PROXY', 'OPL_PROXY_URL'],
    ['OLP_RATE_LIMIT', 'OPL_RATE_LIMIT'],
  ])('is reported with the nearest: %s', (name, meant) => {
    expect(readConfig({ ...VALID, [name]: 'x' }).misspellings).toEqual([
      `${name} is not a setting. Did you mean ${meant}?`,
    ]);
  });

  it('is listed beside the fault that it causes', () => {
    expect(() => readConfig({ ...NO_PASSWORD, OPL_PASSWROD: 'x' })).toThrow(
      /Did you mean OPL_PASSWORD\?\n.*OPL_PASSWORD must be set/,
    );
  });

  it('is left alone if it is another program’s, or a provider’s that is not in use', () => {
    const others =
      'HOME HISTFILE CERT_FILE PROVIDERS_2 HOSTNAME PATH PWD USER LANG TERM NODE_ENV HTTPS_PROXY POSTGRES_PASSWORD REDIS_PORT OPL_SERVICE_HOST DATABASE_USER FIT_BASE_URL OPL_TEST_BASE_URL OPL2_BASE_URL';
    const env = Object.fromEntries(others.split(' ').map((name) => [name, 'x']));
    expect(readConfig({ ...VALID, ...env })).toMatchObject({ misspellings: [], remarks: [] });
  });

  it('gets a remark if it stands in .env', () => {
    expect(passwordIn(VALID, 'HTTPS_PROXY=http://proxy:3128\nFIT_BUYER_NAME=Netz').remarks).toEqual([
      'HTTPS_PROXY in .env is not a setting.',
    ]);
  });
});

it.each([
  [{ OIDC_ISSUER: 'https://id.example' }, /OIDC_AUDIENCE must be set/],
  [{ OIDC_CLIENT_ID: 'console' }, /OIDC_ISSUER must be set/],
  [{ OIDC_ISSUER: 'http://id.example', OIDC_AUDIENCE: 'orders' }, /https:\/\/, unless it is on loopback/],
  [{ OIDC_ISSUER: 'http://127.0.0.1.example', OIDC_AUDIENCE: 'orders' }, /unless it is on loopback/],
  [{ OIDC_SCOPE: 'profile' }, /must include openid/],
  [{ OPL_WEBHOOK_CLIENT: 'opl' }, /OPL_WEBHOOK_CLIENT needs OIDC_ISSUER/],
  [{ OPL_PROXY_URL: 'proxy:3128' }, /OPL_PROXY_URL must be a URL/],
  [{ OPL_PROXY_URL: 'http://isp:100%@proxy:3128' }, /write % as %25/],
  [{ REDIS_SENTINELS: 'a:26379' }, /REDIS_SENTINELS needs REDIS_URL/],
  [{ REDIS_URL: 'redis://main', REDIS_SENTINELS: 'a:26379,redis://b' }, /entry 2, must be host:port/],
  [{ DATABASE_TLS_CA_FILE: join(ROOT, 'package.json') }, /must name a certificate in PEM/],
])('refuses %j', (env, fault) => {
  expect(() => readConfig({ ...VALID, ...env })).toThrow(fault);
});

it('.env.example and the settings page have every setting that is read', () => {
  const read = new Set<string>();
  const example = readEnvFile(join(ROOT, '.env.example'));
  const reader = new SettingsReader(example.values);
  readSettings(reader);
  readAccounts(reader, DIALECTS);
  for (const name of reader.names) read.add(name.replace(/^(OPL|UNITED_WAY|FIT)_/, ''));
  for (const page of ['.env.example', 'docs/settings.md']) {
    const text = readFileSync(join(ROOT, page), 'utf8');
    expect(
      [...read].filter((name) => !text.includes(name)),
      page,
    ).toEqual([]);
  }
  expect([example.remarks, Object.keys(example.values).filter((name) => !reader.names.includes(name))]).toEqual([
    [],
    [],
  ]);
});
