import type { Order, Params } from '#model';
import type { Transaction } from '#platform';

export interface NotificationSummary {
  id: string;
  /** When it arrived, to the microsecond, which a `Date` cannot hold. */
  at: string;
  summary: string;
  /** The last segment of `/listener/{event}`, if the provider posted it to such a path. */
  listener: string | null;
  /** The code and params of its problem, if it has one. */
  code: string | null;
  params: Params | null;
  /** The size of its body, unless that has been erased. */
  bytes: number | null;
}

/**
 * What this library needs of providers' notifications. They belong to `intake`, which is in a higher layer and so
 * cannot be imported here. `app.module.ts` binds this class to intake's `OrderNotificationsService`.
 */
export abstract class NotificationsPort {
  /**
   * Queues stored notifications to be processed again: those that these changes let the gateway match to an order, and
   * all those of an order that was reopened or whose provider order id was corrected.
   */
  abstract requeue(transaction: Transaction, changes: readonly { before: Order; after: Order }[]): Promise<void>;
  abstract summaries(orderId: string): Promise<NotificationSummary[]>;
  /** The notifications' bodies, by notification id. */
  abstract bodies(ids: readonly string[]): Promise<Map<string, unknown>>;
}
