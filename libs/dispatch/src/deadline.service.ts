import { Injectable } from '@nestjs/common';
import type { OrderUpdate } from '#model';
import { decision, OrderStore } from '#orders';
import { Clock } from '#platform';
import { nextFailure, sendingCall, type Provider } from '#providers';
import { isRepeatable, retryAt } from './after-failure.js';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { DueCommandService } from './due-command.service.js';

/** The commands that act on time having passed, and call no provider. */
@Injectable()
export class DeadlineService {
  constructor(
    private readonly store: OrderStore,
    private readonly dueCommands: DueCommandService,
    private readonly breaker: CircuitBreakerService,
    private readonly clock: Clock,
  ) {}

  /** A worker's claim has lapsed with no outcome recorded. The worker may have died before or after its request left. */
  async expire(provider: Provider, orderId: string): Promise<void> {
    await this.dueCommands.change(provider.id, orderId, 'expire', (order, { task, taskId, sending }) => {
      const now = this.clock.now();
      const problem = 'the worker stopped before it recorded a reply';
      const failure = nextFailure(
        sending.failure,
        problem,
        now,
        sending.failure?.blame === 'order' ? 'order' : 'unclear',
      );
      const about = { taskId, attempt: sending.attempts, failure };
      const update: OrderUpdate =
        task && isRepeatable(sendingCall(provider.adapter, order, task, this.clock.date()))
          ? { type: 'notTaken', ...about, retryAt: retryAt(failure, now), uncertain: true }
          : { type: 'outcomeUnknown', ...about, lookAt: now + provider.account.settleMs };
      return {
        updates: [update],
        entries: [{ ...decision('workerStopped'), taskId }],
      };
    });
  }

  /** Saves the order, which raises an attention item for each wait that is past its deadline. */
  async watch({ id }: Provider, orderId: string): Promise<void> {
    const updates = await this.breaker.outageUpdates(id);
    await this.store.change(orderId, () => ({ updates }));
  }
}
