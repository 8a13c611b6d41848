import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse, stringify } from 'yaml';
import { freePort } from '#rig';
import { DIALECTS } from '../src/adapters.js';
import { trial, type TrialFlags } from '../src/commands/trial.js';
import { adjustmentsFile } from './support/adjustments.js';
import { finish, finishInProcess, ROOT, run } from './support/command.js';
import { API, eventually, ownHarness, useHarness, type Harness } from './support/harness.js';
import { temporaryFolder } from './support/programs.js';
import { migratedDatabase } from './support/resources.js';

const gateway = useHarness();

/** A trial in a folder of its own. Each call of `go` is one run of the command. */
function trialOf(provider: string, at: Harness = gateway) {
  // The command listens for signals, and here it runs in the test's own process.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    const before = process.listeners(signal);
    onTestFinished(() => {
      for (const listener of process.listeners(signal)) if (!before.includes(listener)) process.off(signal, listener);
    });
  }
  const folder = temporaryFolder();
  const out = join(folder, 'out');
  const read = (name: string) => readFileSync(join(out, name), 'utf8');
  const report = () => JSON.parse(read('report.json'));
  return {
    out,
    read,
    report,
    results: () => Object.fromEntries(report().scenarios.map(({ name, result }: any) => [name, result])),
    file(content: string | object) {
      writeFileSync(
        join(folder, 'scenarios.yaml'),
        typeof content === 'string' ? content : stringify({ scenarios: content }),
      );
      return join(folder, 'scenarios.yaml');
    },
    async go(flags: Partial<TrialFlags> = {}) {
      const env = { PUBLIC_URL: at.url, API_KEYS: at.env.API_KEYS };
      const result = await finishInProcess(
        (given, file) => trial(given, file, provider, { out, wait: 60, ...flags }),
        env,
      );
      const code = result.code || Number(process.exitCode ?? 0);
      process.exitCode = undefined;
      return { ...result, code };
    },
  };
}

const scenario = (provider: string, name: string): any =>
  structuredClone(DIALECTS.find((each) => each.name === provider)!.scenarios.find((each) => each.name === name));
const orderCount = (provider: string, at = gateway) => at.simulator(provider).ledger().length;
const PROCESSES = ['new-line', 'change', 'cancellation', 'question', 'rejection', 'termination'];

it.each([
  ['opl', [...PROCESSES, 'switch', 'assistance', 'failed-visit', 'proposed-date', 'missing-information']],
  ['united-way', [...PROCESSES, 'option', 'visit', 'late-cancellation']],
  ['fit', [...PROCESSES, 'switch', 'refusal', 'qualified-address']],
])('takes %s through its processes, and orders nothing when it is run again', async (provider, names) => {
  const { go, report, results, read } = trialOf(provider);
  const before = orderCount(provider);
  const { code, output } = await go();
  expect(results(), output).toEqual(Object.fromEntries(names.map((name) => [name, 'passed'])));
  expect(code).toBe(0);

  const { scenarios, assumptions } = report();
  const { log } = JSON.parse(read('exchanges.har'));
  for (const { name, orderId, providerOrderId, steps } of scenarios) {
    const copies = gateway.copies({ id: orderId, provider }).map(({ id }) => id);
    expect(copies).toEqual(name === 'refusal' ? [] : [providerOrderId]);
    expect(steps.map(({ at }: any) => at)).toEqual(steps.map(() => expect.stringMatching(/^20/)));
    expect(read('report.html')).toContain(providerOrderId ?? orderId);
    expect(log.pages).toContainEqual(expect.objectContaining({ id: orderId, title: name }));
    expect(log.entries.find(({ pageref }: any) => pageref === orderId).request.postData.text).toContain(orderId);
  }
  expect(assumptions.filter(({ status }: any) => status === 'contradicted')).toEqual([]);
  const written = ['report.html', 'report.json', 'exchanges.har', 'trial.json'].map(read).join() + output;
  for (const secret of ['operator-key', 'not-for-production']) expect(written).not.toContain(secret);

  expect((await go()).code).toBe(0);
  expect(orderCount(provider) - before).toBe(names.filter((name) => name !== 'refusal').length);
});

it('passes the scenarios of docs/onboarding.md', async () => {
  const [, yaml] = /```yaml\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/onboarding.md'), 'utf8'))!;
  const { go, file, results } = trialOf('opl');
  const { output } = await go({ file: file(yaml) });
  expect(results(), output).toEqual({ 'new-line': 'passed', termination: 'passed' });
});

it('goes on after a stop, with its own file and what happened meanwhile', async () => {
  const { go, file, report, results } = trialOf('opl');
  const slow = { ...scenario('opl', 'new-line'), name: '<b>slow</b>' };
  slow.order.description = '[sandbox:manual]';
  const ending = { ...scenario('opl', 'termination'), line: slow.name };
  const before = orderCount('opl');
  expect((await go({ file: file([slow, ending]), wait: 0 })).code).toBe(1);
  expect(results()).toEqual({ [slow.name]: 'waiting', termination: 'waiting' });

  for (let step = 0; step < 2; step++)
    await gateway.call('POST', `/sandbox/orders/${report().scenarios[0].orderId}/advance`);
  const { code } = await go();
  expect([code, results()]).toEqual([0, { [slow.name]: 'passed', termination: 'passed' }]);
  expect(orderCount('opl') - before).toBe(2);
});

it('posts the same order again if it was cut off before it had the answer', async () => {
  const { go, out, read, report } = trialOf('united-way');
  await go({ only: 'rejection' });
  const [{ orderId }] = report().scenarios.filter(({ result }: any) => result !== 'skipped');
  const state = JSON.parse(read('trial.json'));
  Object.assign(state.scenarios[0], { done: [], order: { ...state.scenarios[0].order, id: undefined } });
  writeFileSync(join(out, 'trial.json'), JSON.stringify(state));
  const before = orderCount('united-way');
  expect((await go({ only: 'rejection' })).code).toBe(0);
  expect(read('report.json')).toContain(orderId);
  expect(orderCount('united-way')).toBe(before);
});

it('says what it expected, skips what needs that line, and shows a file’s text as text', async () => {
  const { go, file, report, read } = trialOf('opl');
  const rejected = { ...scenario('opl', 'new-line'), name: '<script>alert(1)</script>' };
  rejected.order.description = '[sandbox:reject]';
  expect((await go({ file: file([rejected, { ...scenario('opl', 'change'), line: rejected.name }]) })).code).toBe(1);
  expect(report().scenarios).toMatchObject([
    {
      result: 'failed',
      expected: 'The order becomes inProgress',
      found: expect.stringMatching(/^The order is rejected: 1011/),
    },
    { result: 'skipped' },
  ]);
  expect(read('report.html')).toContain('&lt;script&gt;');
  expect(read('report.html')).not.toMatch(/<script|src=|href=/);
});

/** The scenario that shows each of the simulators' deviations. Those with none need what no order can bring about. */
const SHOWN_BY: Record<string, Record<string, string[]>> = {
  opl: {
    'new-line': ['one-credential', 'phone-attribute', 'known-states'],
    question: ['patch-url', 'etag-in-412', 'order-in-412', 'estimate-amount'],
    switch: ['migration-category', 'appointment-optional'],
    'failed-visit': ['whole-items-in-patch'],
    'proposed-date': ['proposed-date'],
    'missing-information': ['item-in-resource-path'],
    cancellation: ['cancel-refers-to-order'],
    none: ['search-filters', 'donor-role', 'donor-may-cancel'],
  },
  'united-way': {
    'new-line': [
      ...['event-envelope', 'known-states', 'product-ids', 'list-shows-reference', 'order-path'],
      ...['attribute-spellings', 'bundle-flag', 'agreement-on-contract', 'buyer-name'],
    ],
    rejection: ['error-note-code'],
    question: ['error-reasons'],
    option: ['item-term'],
    visit: ['appointment-on-item', 'party-name', 'street-suffix'],
    cancellation: ['cancellation-fields'],
    'late-cancellation': ['cancellation-states'],
    none: ['expired-token-code'],
  },
  fit: {
    'new-line': [
      ...['token-is-enough', 'reference-filter', 'seller-sets-state', 'event-envelope', 'known-states'],
      ...['zoneless-times', 'line-id-name', 'reference-echoed', 'says-accepted'],
    ],
    switch: ['switch-category'],
    change: ['change-category'],
    cancellation: ['task-reference-type'],
    'qualified-address': ['qualification-item', 'short-address'],
    question: ['combined-task'],
    refusal: ['error-shape'],
    none: ['order-list', 'respond-time', 'leaving-agreement'],
  },
};

describe.each(DIALECTS)('with a deviation planted at $name', ({ name: provider, assumptions }) => {
  const own = useHarness({ env: { PROVIDERS: provider } });
  const { none, ...shown } = SHOWN_BY[provider];
  const cases = Object.entries(shown).flatMap(([only, ids]) => ids.map((id) => [id, only]));

  it('has a case for each assumption that traffic can show', () => {
    const testable = assumptions.flatMap((each) => ('test' in each ? each.id : []));
    expect([...cases.map(([id]) => id), ...none].sort()).toEqual(testable.sort());
  });

  it.each(cases)('shows %s in the scenario %s', async (id, only) => {
    await own.call('POST', `/gateway/v1/providers/${provider}/resume`);
    own.simulator(provider).deviate([id]);
    const { go, report, results } = trialOf(provider, own);
    const { code, output } = await go({ only });
    expect([code, results()[only]], output).toEqual([1, 'failed']);
    expect(report().assumptions.find((each: any) => each.id === id).status).toBe('contradicted');
    // An order that was turned away leaves now, so that it cannot show the next deviation in that trial's place.
    own.simulator(provider).deviate([]);
    await own.call('POST', `/gateway/v1/providers/${provider}/resume`);
    await eventually(async () =>
      expect(
        await own.sql(`SELECT FROM command WHERE kind IN ('send', 'expire') AND due_at < now() + interval '1 hour'`),
      ).toEqual([]),
    );
    await own.quiet(provider);
  });
});

it('fails a scenario that ends as expected while the gateway needs a person', async () => {
  const { go, file, report } = trialOf('fit');
  const order = { ...scenario('fit', 'new-line').order, description: '[sandbox:manual]' };
  await go({
    file: file([{ name: 'line', order, steps: [{ expect: 'inProgress' }, { expect: 'completed' }] }]),
    wait: 0,
  });
  const { id, providerOrder } = await gateway.until(
    { id: report().scenarios[0].orderId },
    { providerOrder: { submission: 'confirmed' } },
  );
  // No event says inProgress, as when the completion has overtaken it.
  const productOrder = { id: providerOrder.id, state: 'completed', productOrderItem: [{ id: '1', state: 'failed' }] };
  await gateway.notify('fit', { eventId: id, eventType: 'ProductOrderStateChangeEvent', event: { productOrder } });
  expect((await go()).code).toBe(1);
  const [{ found, steps }] = report().scenarios;
  expect(found).toContain('got nothing');
  expect(steps).toMatchObject([{ at: expect.any(String) }, { at: expect.any(String) }]);
});

it.each([
  ['opl', 'phone-attribute', 'new-line'],
  ['united-way', 'event-envelope', 'new-line'],
  ['fit', 'change-category', 'change'],
])('fails when %s breaks %s, and passes after the remedy', async (provider, deviation, only) => {
  const own = await ownHarness({ env: { PROVIDERS: provider } });
  own.simulator(provider).deviate([deviation]);
  const { go, report, results, read } = trialOf(provider, own);
  expect([(await go({ only })).code, results()[only]]).toEqual([1, 'failed']);
  const broken = report().assumptions.find(({ id }: any) => id === deviation);
  expect(broken.status).toBe('contradicted');
  expect(read('report.html')).toContain('Remedy');
  expect(report().scenarios.find(({ name }: any) => name === only).found).not.toMatch(/not left|(contradicts).*\1/);

  await own.restart({
    [`${provider.toUpperCase().replace('-', '_')}_ADJUSTMENTS_FILE`]: adjustmentsFile(broken.adjustment),
  });
  const { code, output } = await go({ only, again: true });
  expect([code, results()[only]], output).toEqual([0, 'passed']);
});

describe('before anything is sent, it refuses', () => {
  const template = async () =>
    parse((await finish('trial fit --template --key operator-key', { PUBLIC_URL: gateway.url })).output);

  it('a provider that the running gateway does not have as a test environment', async () => {
    const own = await ownHarness({ env: { FIT_ENVIRONMENT: undefined } });
    const { go, out } = trialOf('fit', own);
    expect(await go()).toMatchObject({ code: 1, output: expect.stringContaining('FIT_ENVIRONMENT=test') });
    expect([await own.get(`${API}/productOrder`), existsSync(out)]).toEqual([[], false]);
  });

  it.each([
    [{ key: 'crm-key' }, "needs an operator's key"],
    [{ key: 'wrong' }, 'does not take the key'],
    [{ only: 'nothing' }, 'There are: new-line, change'],
    [{ file: 'missing.yaml' }, 'missing.yaml cannot be read'],
  ])('%j', async (flags, said) => {
    expect(await trialOf('fit').go(flags)).toMatchObject({ code: 1, output: expect.stringContaining(said) });
  });

  it('a faulty file, by line and cause', async () => {
    const good = stringify(await template());
    const before = orderCount('fit');
    const faults: [from: string, to: string, cause: string][] = [
      ['expect: cancelled', 'expect: canceled', 'This must be one of: acknowledged'],
      ['expect: rejected', 'expects: rejected', 'A step is exactly one of'],
      ['line: new-line', 'line: new line', 'must name an earlier scenario'],
      ['name: rejection', 'name: question', 'An earlier scenario has this name'],
      ['${product.1}', '${product.line}', 'The items of new-line are: 1.'],
      ['${day.28}', '${tomorrow}', 'Write ${day.N}'],
      ['kind: reschedule', 'kind: postpone', 'This must be one of'],
      ['action: delete', 'action: remove', 'This must be one of'],
      ['postcode: "04109"', 'postcode: "41"', 'five digits'],
      ['orderType: switch', 'orderTyp: switch', 'orderType'],
      ['orderType: switch', 'provider: opl', 'This is a trial of fit'],
    ];
    const { go, file } = trialOf('fit');
    process.setMaxListeners(faults.length * 2);
    for (const [from, to, cause] of faults) {
      const line = good.slice(0, good.indexOf(from)).split('\n').length;
      const { code, output } = await go({ file: file(good.replace(from, () => to)) });
      expect(
        output.split('\n').find((said) => said.includes(`scenarios.yaml:${line}: `)),
        output,
      ).toContain(cause);
      expect(code).toBe(1);
    }
    expect(orderCount('fit')).toBe(before);
  });
});

it('rehearses from an empty folder: simulators, check, serve, and a trial of the second seller', async () => {
  const [cwd, simulatorPort, port] = [temporaryFolder(), await freePort(), await freePort()];
  writeFileSync(join(cwd, '.env'), 'API_KEYS=me:operator:my-key\n');
  const command = `simulators --port ${simulatorPort} --gateway http://127.0.0.1:${port} --env-file .env`;
  const simulators = run(`${command} --deviate fit:switch-category`, {}, cwd);
  await eventually(() => expect(simulators.output).toContain('listen'));
  expect(await finish(command, {}, cwd)).toMatchObject({ code: 1, output: expect.stringContaining('already in use') });

  const env = { DATABASE_URL: await migratedDatabase() };
  expect(await finish('check', env, cwd)).toMatchObject({
    code: 0,
    output: expect.stringContaining('ok      provider fit-north'),
  });
  const serve = run('serve', env, cwd);
  await eventually(() => expect(serve.output).toContain('"started"'));
  const [north, other] = await Promise.all(
    ['fit-north', 'fit'].map((id) => finish(`trial ${id} --only switch`, {}, cwd)),
  );
  expect([north.code, other.code], north.output).toEqual([0, 1]);
  expect(existsSync(join(cwd, 'trial-fit-north/report.html'))).toBe(true);

  // Ctrl-C ends the wait, and the report is still written.
  const waiting = { ...scenario('fit', 'cancellation'), steps: [{ expect: 'completed' }] };
  writeFileSync(join(cwd, 'slow.yaml'), stringify({ scenarios: [waiting] }));
  const stopped = run('trial fit --file slow.yaml --out slow', {}, cwd);
  await eventually(() => expect(stopped.output).toContain('waiting'));
  expect((await finish('trial fit --out slow', {}, cwd)).output).toContain('Another trial is running');
  stopped.child.kill('SIGINT');
  expect(await stopped.exited).toBe(1);
  expect(JSON.parse(readFileSync(join(cwd, 'slow/report.json'), 'utf8')).scenarios).toMatchObject([
    { result: 'waiting' },
  ]);
});

it('never writes the simulators’ settings over a real provider’s', async () => {
  const cwd = temporaryFolder();
  const real = 'OPL_BASE_URL=https://opl.example.org/v1\n';
  writeFileSync(join(cwd, '.env'), real);
  const { code, output } = await finish(`simulators --port ${await freePort()} --env-file .env`, {}, cwd);
  expect([code, output, readFileSync(join(cwd, '.env'), 'utf8')]).toEqual([
    1,
    expect.stringContaining('OPL_BASE_URL'),
    real,
  ]);
});
