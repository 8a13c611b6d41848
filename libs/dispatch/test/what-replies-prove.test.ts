import { describe, expect, it } from 'vitest';
import type { Dialect, Operation } from '#adapter';
import { FitModule } from '#adapter-fit';
import { OplModule } from '#adapter-opl';
import { UnitedWayModule } from '#adapter-united-way';
import * as fit from '../../adapter-fit/test/fixtures.js';
import * as opl from '../../adapter-opl/test/fixtures.js';
import * as unitedWay from '../../adapter-united-way/test/fixtures.js';
import { after, claimed, confirmed, NOW, queued, task } from '../../model/test/orders.js';
import { afterUnconfirmed } from '../src/after-failure.js';
import { ProviderHubEntry } from '../src/provider-hub-entry.js';
import { useStoringProvider } from './storing-provider.js';

// Every status, with every kind of body, for every write, over HTTP. The lists below are those of docs/reliability.md.

const server = useStoringProvider();

const STATUSES = Array.from({ length: 400 }, (_, index) => 200 + index);
const NOT_PROCESSED = [401, 403, 404, 405, 406, 411, 414, 415, 429];
const REFUSALS = [400, 409, 413, 422];
const isSuccess = (status: number) => status < 300 || status === 303;

/** HTTP gives these two statuses no body. */
const asReceived = (status: number, body: string) => ([204, 304].includes(status) ? 'nothing' : body);

async function underEachStatus(fateOf: (status: number) => string | Promise<string>) {
  const fates: string[] = [];
  for (const status of STATUSES) fates.push(`${status} ${await fateOf(status)}`);
  return fates;
}

const PAGE = '<html><body><h1>Access denied</h1></body></html>';
/** Each as its provider's document has it, with the id that a tracing proxy adds. */
const ERRORS = {
  opl: { id: 'trace-1', code: 24, reason: 'Invalid body field', message: 'Nieprawidłowa wartość' },
  'united-way': { id: 'trace-1', code: 24, message: 'Invalid body field', description: 'The floor is not valid' },
  fit: { '@type': 'Error', id: 'trace-1', code: '24', reason: 'Invalid body field', status: '400' },
};

function writesOf(dialect: Dialect, { settings, newLine }: any, kinds: string[]) {
  const adapter = dialect.adapter(settings);
  const now = new Date(NOW);
  const none = { items: [], questions: [], milestones: [], memo: {}, tasksAtProvider: [] };
  const operations = (orderId: string, providerOrderId: string, taskId: string) => {
    const order = { ...newLine, ...none, id: orderId, origin: 'crm', providerOrderId, state: 'pending' };
    const content = { productOrder: { id: orderId }, note: [{ text: 'Ring twice' }] };
    const send = (kind: any) => adapter.tasks.send({ id: taskId, kind, content, uncertain: false }, order, now);
    return [adapter.submit(order, now), ...kinds.map(send)];
  };
  /** A provider answers with the resource that it was sent, with an id and a state. */
  const stored = ({ request: { method, body } }: Operation<unknown>, id: string) =>
    JSON.parse(JSON.stringify({ ...(body as object), ...(method === 'POST' && { id }), state: 'acknowledged' }));
  const others = operations('OTHER', 'P9', 'T9');
  return operations('ORDER', 'P1', 'T1').map((operation, index) => ({
    name: `${dialect.name} ${operation.request.method} ${operation.request.path}`,
    ...{ dialect, adapter, operation, kind: kinds[index - 1] },
    bodies: {
      ours: stored(operation, 'N1'),
      'another’s': stored(others[index], 'N9'),
      error: ERRORS[dialect.name],
      page: PAGE,
      text: 'No client certificate was sent',
      nothing: '',
    },
  }));
}

const WRITES = [
  ...writesOf(OplModule.dialect, opl, ['cancel', 'addInformation']),
  ...writesOf(UnitedWayModule.dialect, unitedWay, ['cancel']),
  ...writesOf(FitModule.dialect, fit, ['cancel', 'addInformation']),
];

describe.each(WRITES)('$name', ({ dialect, adapter, operation, kind, bodies }) => {
  const taskId = kind && 'T1';
  const before = kind ? after(confirmed(), task('T1', kind)) : queued();
  const sendingOf = ({ progress }: any) => (kind ? progress.tasks[0] : progress).sending;
  const call = { operation, purpose: 'order' as const, request: operation.request };
  const inFlight = after(before, { ...claimed, taskId } as any);
  const isPatch = operation.effect === 'repeatableWrite';

  /** `queued` is the only fate that leads to a second request. */
  async function fateOf(status: number, body: unknown, headers = {}) {
    const { provider, stored } = server.answering(dialect, adapter, { status, body, headers });
    const outcome = await provider.executor.run(call);
    expect(stored).toEqual([JSON.stringify(operation.request.body)]);
    if (outcome.kind === 'accepted') return 'confirmed';
    const attempt: any = { provider, order: before, task: before.progress.tasks[0], taskId, call, number: 1 };
    const updates = afterUnconfirmed({ ...attempt, sending: sendingOf(before) }, outcome, undefined, NOW);
    const sending = sendingOf(after(inFlight, ...updates));
    return sending.taken ? 'taken' : sending.status;
  }

  function expected(status: number, body: string) {
    const isAnswer = isSuccess(status) || (isPatch && status === 412);
    if (body === 'ours') return isAnswer ? 'confirmed' : 'taken';
    if (isSuccess(status)) return isPatch && body === 'nothing' && status < 300 ? 'confirmed' : 'taken';
    if (NOT_PROCESSED.includes(status) || (REFUSALS.includes(status) && ['page', 'text'].includes(body)))
      return 'queued';
    // FIT documents no code for a reference that exists, so any 409 is looked up before it is believed.
    if (REFUSALS.includes(status)) return status === 409 && dialect.name === 'fit' ? 'unknown' : 'refused';
    // If-Match keeps a second PATCH from being applied.
    return isPatch ? 'queued' : 'unknown';
  }

  it.each(Object.entries(bodies))(
    'with %s as the body, proves what the table says under each status',
    async (name, body) => {
      expect(await underEachStatus((status) => fateOf(status, body))).toEqual(
        await underEachStatus((status) => expected(status, asReceived(status, name))),
      );
    },
  );

  it('is sent again after a 503 only if that says to come back', async () => {
    const doubt = isPatch ? 'queued' : 'unknown';
    expect([
      await fateOf(503, PAGE, { 'retry-after': '7' }),
      await fateOf(500, PAGE, { 'retry-after': '7' }),
      await fateOf(503, PAGE, { 'retry-after': 'soon' }),
      await fateOf(503, { code: 5 }),
      await fateOf(503, { code: '6' }),
    ]).toEqual(['queued', doubt, doubt, ...Array(2).fill(dialect.name === 'united-way' ? 'queued' : doubt)]);
  });

  // A PATCH makes no new resource.
  if (isPatch) return;

  it('is not refused by the word that its reference exists', async () => {
    const fates = ['The externalId already exists', 'Duplicate reference'].map((message) =>
      fateOf(400, { code: 24, message }),
    );
    const inText = ['The externalId already exists', 'Externe Auftragsnummer bereits vorhanden'].map((said) =>
      fateOf(422, said),
    );
    expect(await Promise.all([...fates, ...inText])).toEqual(Array(4).fill('unknown'));
  });

  it.each([
    { id: 'trace-1', title: 'Internal error', status: 500, detail: 'Broken' },
    { id: 'trace-1', status: '503' },
    { id: 'monitor-1', '@type': 'Monitor', state: 'InProgress' },
  ])('does not take %j for what it made', async (body) => {
    expect(await fateOf(202, body)).toBe('taken');
  });

  it('takes the id from the Location of a 201 or 303, and of no other redirection', async () => {
    const headers = { location: `https://provider.example/api${operation.request.path}/N1` };
    const fates = [fateOf(201, '', headers), fateOf(303, PAGE, headers), fateOf(302, '', headers)];
    expect(await Promise.all(fates)).toEqual(['confirmed', 'confirmed', 'unknown']);
    expect(await fateOf(303, '', { location: `${operation.request.path}/status` })).toBe('taken');
  });

  if (!kind)
    it('does not take a finished job for the order', async () => {
      expect(await fateOf(202, { id: 'job-1', state: 'completed' })).toBe('taken');
    });
});

describe('united-way POST /hub', () => {
  const { dialect } = UnitedWayModule;
  const adapter = dialect.adapter(unitedWay.settings);
  const callback = 'https://isp.example/webhooks/united-way/secret';
  const bodies = { entry: { id: 'H1', callback }, error: ERRORS['united-way'], page: PAGE, nothing: '' };

  /** Has two workers make sure of the entry, one after the other. */
  async function fateOf(status: number, body: unknown) {
    const { provider, stored } = server.answering(dialect, adapter, { status, body });
    let state = { hubId: null, hubFingerprint: null, hubRetired: [], hubUnanswered: null };
    const states: any = { findHub: async () => state, save: async (_, changes) => (state = { ...state, ...changes }) };
    const ensure = () => new ProviderHubEntry(states, provider, adapter.hub!, callback, async () => {}).ensure();
    const [, item] = [await ensure(), await ensure()];
    return `${stored.length} ${item?.code ?? 'registered'}`;
  }

  it.each(Object.entries(bodies))(
    'with %s as the body, is made once, or else is repeated with a person told',
    async (name, body) => {
      const isRegistered = (status: number, received: string) =>
        status === 409
          ? received !== 'page'
          : isSuccess(status) && (['entry', 'nothing'].includes(received) || (status === 303 && received === 'page'));
      expect(await underEachStatus((status) => fateOf(status, body))).toEqual(
        await underEachStatus((status) =>
          isRegistered(status, asReceived(status, name)) ? '1 registered' : '2 hubNotRegistered',
        ),
      );
    },
  );
});
