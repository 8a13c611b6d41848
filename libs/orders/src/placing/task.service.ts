import { Injectable } from '@nestjs/common';
import { Conflict, viewTask, type Order, type Task, type TaskView } from '#model';
import { draftTask, PlanningService, refusal, whyNot, type TaskType } from '#planning';
import { Database, fingerprint } from '#platform';
import { Providers } from '#providers';
import type { PossibleAction } from './possible-action.dto.js';
import { keyReused, originalIdTaken, type Caller, type Created } from './idempotency.js';
import { OrderStore } from '../storing/order.store.js';
import { TaskRepository } from '../repositories/task.repository.js';

/** For each type of task apart, so that no number of changes stands in the way of a cancellation. */
const MAX_TASKS = 100;

/**
 * Accepts the CRM's cancellations and changes. Each is sent to the provider later, as the order's next command, so the
 * CRM's response does not wait for the provider.
 */
@Injectable()
export class TaskService {
  constructor(
    private readonly store: OrderStore,
    private readonly planning: PlanningService,
    private readonly tasks: TaskRepository,
    private readonly providers: Providers,
    private readonly database: Database,
  ) {}

  async create(type: TaskType, body: unknown, caller: Caller): Promise<Created<TaskView>> {
    const { actor, idempotencyKey, originalId } = caller;
    const draft = { ...draftTask(type, body), originalId };
    const { reading } = draft;
    const print = fingerprint(reading.value);

    return this.database.transaction(async (transaction) => {
      const first = idempotencyKey && (await this.tasks.findFirstAnswer(transaction, type, idempotencyKey));
      if (first && first.fingerprint !== print) throw keyReused();
      if (first) return { resource: first.resource, replayed: true };

      const order = await this.store.lock(transaction, reading.value.productOrder.id);
      if (!order) {
        throw refusal(reading.faults, [
          { path: '/productOrder/id', code: 'unknownOrder', message: 'There is no order with this id.' },
        ]);
      }
      if (originalId) {
        const held = await this.tasks.findFingerprint(transaction, originalId);
        if (held ? held.fingerprint !== print : await this.store.find(originalId, transaction)) throw originalIdTaken();
        if (held) return { resource: held.document, replayed: true };
      }
      refuseIfTooMany(order, type);
      const task = this.planning.planTask(draft, order);
      const updates = [{ type: 'taskRequested' as const, task, restored: originalId !== undefined }];
      const after = await this.store.save(transaction, order, { updates, actor });
      await this.tasks.saveKeys(transaction, task.id, idempotencyKey, print);
      const [made] = after.progress.tasks.slice(-1) as [Task];
      return { resource: viewTask(after, made), replayed: false };
    });
  }

  async possibleActions(orderId: string): Promise<PossibleAction[]> {
    const order = await this.store.get(orderId);
    const provider = this.providers.find(order.provider);
    return (provider?.dialect.taskKinds ?? []).map((kind) => {
      const why = provider && whyNot(provider, order, kind);
      return { kind, allowed: !why, reason: why?.message, whyNot: why };
    });
  }
}

function refuseIfTooMany({ progress }: Order, type: TaskType): void {
  if (progress.tasks.filter(({ kind }) => (kind === 'cancel') === (type === 'cancel')).length < MAX_TASKS) return;
  const message = `This order has had ${MAX_TASKS} ${type} tasks, which is the limit. Settle it with the provider.`;
  throw new Conflict('tooMany', message, { params: { limit: MAX_TASKS } });
}
