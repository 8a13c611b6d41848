import type { Report, Statement, TaskEffect, TaskKind } from '#model';
import type { ProviderReply, ProviderRequest } from './exchange.js';
import type { Findings } from './findings.js';
import type { OutgoingTask, PlacedOrder } from './outgoing.js';

/** Cancelling or changing an order that the provider has, and answering its questions. */
export interface TaskOperations {
  /** Checks the task's content; `whyNot` checks its timing. Paths point into `task.content`. */
  validate(task: OutgoingTask, order: PlacedOrder): Findings;
  /**
   * Says why the provider takes no such task on the order as it stands, also if the order has ended. It is asked when
   * the CRM posts the task, and again just before the task is sent. The second time, `order.questions` includes the
   * question that the task answers, if that is still open. Build the answer with `wrongMoment`.
   */
  whyNot(kind: TaskKind, order: PlacedOrder): Statement | undefined;
  /** True while the provider cannot take the task yet, but will later. The task stays queued meanwhile. */
  mustWait?(kind: TaskKind, order: PlacedOrder): boolean;
  request: (task: OutgoingTask, order: PlacedOrder, now: Date) => ProviderRequest;
  /** What changes on the order if the provider grants the request. Include only what the request really carries. */
  effect?(task: OutgoingTask, order: PlacedOrder): TaskEffect;
  /** Reads a 2xx reply, or one whose status is in `request.expects`. Returns nothing if it cannot be read. */
  readReply(task: OutgoingTask, order: PlacedOrder, reply: ProviderReply, now: Date): TaskReply | undefined;
}

export type TaskReply =
  | {
      /** `report.task` says how the task stands. */
      report: Report;
      /** The order's state in the report counts even if a notification arrived while the request was out. */
      decisive?: boolean;
    }
  /** The task needs a further request. It is sent at once, and `readReply` reads its reply too. */
  | { next: ProviderRequest };
