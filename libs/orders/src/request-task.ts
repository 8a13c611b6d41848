import { Injectable } from '@nestjs/common';
import { uncarried } from '#adapter';
import type { Reading } from '#input';
import {
  Conflict,
  providerItems,
  questionFor,
  stateOf,
  viewTask,
  type Fault,
  type Order,
  type Task,
  type TaskContent,
  type TaskView,
  type Warning,
} from '#model';
import { Database, fingerprint, newId, type Sql } from '#platform';
import { outgoingTask, placedOrder, Providers, type Provider } from '#providers';
import type { PossibleAction } from './dto/desk.js';
import {
  CancelProductOrder,
  CancelProductOrderCreate,
  ChangeProductOrder,
  ChangeProductOrderCreate,
} from './dto/task.js';
import { oneWarningEach, refusal, refuseIfFaulty } from './plan/findings.js';
import { itemFaults, slotFaults } from './plan/items.js';
import { readContent } from './plan/read-content.js';
import { keyReused, type Caller, type Created } from './replay.js';
import { OrderStore } from './store/order-store.js';
import { whyNot } from './task-rules.js';

export type TaskType = 'cancel' | 'change';
type NewTask = Pick<Task, 'id' | 'kind' | 'content' | 'warning'>;

@Injectable()
export class RequestTask {
  constructor(
    private readonly store: OrderStore,
    private readonly providers: Providers,
    private readonly database: Database,
  ) {}

  async create(type: TaskType, body: unknown, { actor, idempotencyKey }: Caller): Promise<Created<TaskView>> {
    const { reading, warnings } =
      type === 'cancel'
        ? readContent<TaskContent>(CancelProductOrderCreate, CancelProductOrder, body)
        : readContent<TaskContent>(ChangeProductOrderCreate, ChangeProductOrder, body);
    // A cancellation has no kind, and a stray one must not make it a change.
    if (type === 'cancel') delete reading.value.kind;
    const print = fingerprint(reading.value);

    return this.database.transaction(async (transaction) => {
      const first = idempotencyKey && (await this.firstAnswer(transaction, type, idempotencyKey, print));
      if (first) return { resource: first, replayed: true };

      const order = await this.store.lock(transaction, reading.value.productOrder.id);
      if (!order) {
        throw refusal(reading.faults, [
          { path: '/productOrder/id', code: 'unknownOrder', message: 'There is no order with this id.' },
        ]);
      }
      const task = this.judge(type, reading, warnings, order);
      const after = await this.store.save(transaction, order, { updates: [{ type: 'taskRequested', task }], actor });
      await transaction.query('UPDATE order_task SET idempotency_key = $2, fingerprint = $3 WHERE id = $1', [
        task.id,
        idempotencyKey,
        print,
      ]);
      const [made] = after.progress.tasks.slice(-1) as [Task];
      return { resource: viewTask(after, made), replayed: false };
    });
  }

  async possibleActions(orderId: string): Promise<PossibleAction[]> {
    const order = await this.store.get(orderId);
    const provider = this.providers.find(order.provider);
    return (provider?.dialect.taskKinds ?? []).map((kind) => {
      const reason = provider && whyNot(provider, order, kind);
      return { kind, allowed: reason === undefined, reason };
    });
  }

  private judge(type: TaskType, reading: Reading<TaskContent>, warnings: Warning[], order: Order): NewTask {
    const provider = this.providers.find(order.provider);
    if (!provider)
      throw new Conflict('providerGone', `The order's provider, ${order.provider}, is no longer configured.`);
    reading.localise(provider.dialect);
    const content = reading.value;
    const kind = type === 'cancel' ? 'cancel' : content.kind;
    if (!kind || !provider.dialect.taskKinds.includes(kind)) {
      throw refusal(reading.faults, [unsupported(provider, kind ?? '')]);
    }

    const task: Omit<NewTask, 'warning'> = { id: newId(), kind, content };
    const existing = new Set(providerItems(order, stateOf(order.progress)).map(({ itemId }) => itemId));
    const faults = [
      ...reading.faults,
      ...itemFaults(content.productOrderItem, existing),
      ...slotFaults(content.requestedTimeSlot, ''),
    ];
    const outgoing = outgoingTask(order, { ...task, question: questionFor(order.progress, kind) });
    const found = provider.adapter.tasks.validate(outgoing, placedOrder(order));
    refuseIfFaulty(faults, found.faults);
    const why = whyNot(provider, order, kind);
    if (why) throw new Conflict('wrongMoment', why);
    return {
      ...task,
      warning: oneWarningEach([...warnings, ...found.warnings, ...uncarried(provider.dialect, kind, content)]),
    };
  }

  /** Requests with one key take turns, so the second finds what the first made. */
  private async firstAnswer(sql: Sql, type: TaskType, key: string, print: string): Promise<TaskView | undefined> {
    await sql.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`task ${type} ${key}`]);
    const [first] = await sql.query<{ fingerprint: string; resource: TaskView }>(
      `SELECT fingerprint, coalesce(
         (SELECT resource FROM order_event WHERE order_id = t.order_id AND type LIKE '%CreateEvent' AND resource->>'id' = t.id LIMIT 1),
         document::json) AS resource
       FROM order_task t WHERE type = $1 AND idempotency_key = $2`,
      [type, key],
    );
    if (first && first.fingerprint !== print) throw keyReused();
    return first?.resource;
  }
}

function unsupported({ id, dialect }: Provider, kind: string): Fault {
  const message = `${id} has no ${kind} task. For an order in flight it has: ${dialect.taskKinds.join(', ') || 'none'}. Anything else takes a new order.`;
  return { path: kind === 'cancel' ? '' : '/kind', code: 'unsupported', message };
}
