import { GENERAL_CODES, type SendResult } from '#adapter';

import { newOrder, same } from '#model';
import { draftOrder, draftTask, planOrder, type TaskType } from '#planning';
import { newId } from '#platform';
import {
  adjustIncoming,
  AdjustmentFailed,
  outgoingTask,
  placedOrder,
  Providers,
  sendingCall,
  type Account,
  type Call,
  type Provider,
} from '#providers';

/** Runs an account's expressions on its dialect's examples, and sends nothing. Throws what is wrong. */
export async function checkAdjustments(provider: Provider): Promise<string> {
  const { account } = provider;
  const { dialect, adjustments } = account;

  const tried = idleCodes(account).map((code) => `warnOnly ${code} is another dialect's rule, and does nothing here`);
  const idle: string[] = [];
  const tryOn = async (
    key: string,
    examples: { summary: string; before: unknown; run: () => Promise<unknown> }[],
  ): Promise<void> => {
    let changed = 0;
    for (const { summary, before, run } of examples) {
      const after = await run().catch((error: unknown) => {
        throw error instanceof AdjustmentFailed ? new Error(`on the example "${summary}", ${error.full}`) : error;
      });
      changed += Number(!same(JSON.parse(JSON.stringify(before)), after));
    }
    if (examples.length > 0) tried.push(`${key} changed ${changed} of ${examples.length} examples`);
    else idle.push(key);
  };

  const requests = exampleRequests(provider);
  for (const key of ['submit', 'cancel', 'change'] as const) {
    if (adjustments.outgoing[key] === undefined) continue;
    const examples = requests[key].map(({ summary, call }) => ({
      summary,
      before: call.operation.request.body,
      run: async () => (await provider.executor.adjust(call)).request.body,
    }));
    await tryOn(`outgoing.${key}`, examples);
  }
  if (adjustments.incoming !== undefined) {
    // It also gets the bodies of replies, among them lists and errors.
    const bodies = {
      'a notification': dialect.exampleNotification,
      'an order': requests.submit[0]?.call.operation.request.body,
      'an empty list': [],
      'an error': { code: '24', reason: 'Invalid body' },
    };
    await tryOn(
      'incoming',
      Object.entries(bodies).flatMap(([summary, before]) =>
        before ? { summary, before, run: () => adjustIncoming(adjustments, before) } : [],
      ),
    );
  }
  return ['valid', ...tried, ...idle.map((key) => `${key} has no example to try`)].join('; ');
}

/** The codes in `warnOnly` that only other dialects have. */
function idleCodes({ dialect, adjustments }: Account): string[] {
  const own = [...GENERAL_CODES, ...(dialect.ruleCodes ?? [])];
  return adjustments.warnOnly.map((entry) => entry.replace(/\s.*/s, '')).filter((code) => !own.includes(code));
}

interface ExampleRequest {
  summary: string;
  call: Call<SendResult>;
}

/** The tasks are built for the first example order, as if the provider had confirmed it. */
function exampleRequests(provider: Provider): Record<'submit' | TaskType, ExampleRequest[]> {
  const { id, adapter, dialect } = provider;
  const now = new Date();
  const orders = dialect.examples.order.map(({ summary, body }) => {
    const orderId = newId();
    const { plan } = planOrder(orderId, draftOrder({ ...body, provider: id }), new Providers([provider]));
    const order = newOrder({ id: orderId, provider: id, origin: 'crm', orderDate: now.toISOString(), plan });
    return { summary, order: { ...order, progress: { ...order.progress, providerOrderId: '1' } } };
  });
  const tasks = (type: TaskType): ExampleRequest[] =>
    orders.slice(0, 1).flatMap(({ order }) =>
      dialect.examples[type].map(({ summary, body }) => {
        const { reading } = draftTask(type, body);
        reading.localise(dialect);
        const task = { id: newId(), kind: reading.value.kind ?? 'cancel', content: reading.value } as const;
        const operation = adapter.tasks.send(outgoingTask(order, task), placedOrder(order), now);
        return { summary, call: { operation, purpose: 'task', orderId: order.id, task } };
      }),
    );
  return {
    submit: orders.map(({ summary, order }) => ({ summary, call: sendingCall(adapter, order, undefined, now) })),
    cancel: tasks('cancel'),
    change: tasks('change'),
  };
}
