import type { Operation, ProviderRequest } from '#adapter';
import type { Task } from '#model';

/** An operation, with why the gateway runs it. */
export interface Call<Result> {
  operation: Operation<Result>;
  /**
   * The label of its metrics. Only the bodies of `order` and `task` have an `outgoing` adjustment. A `control` is a
   * look-up of something that the provider is known to have.
   */
  purpose: 'order' | 'task' | 'lookup' | 'control' | 'poll' | 'list' | 'inventory' | 'hub' | 'probe';
  orderId?: string;
  task?: Pick<Task, 'id' | 'kind'>;
}

/** A call with its request as that really leaves, after the account's adjustments. */
export interface AdjustedCall<Result> extends Call<Result> {
  request: ProviderRequest;
}
