import type { Report } from '#model';
import type { ProviderReply, ProviderRequest } from './exchange.js';

/** One thing to ask of a provider, as a value. The `Executor` in `libs/providers` runs any of them. */
export interface Operation<Result> {
  /**
   * - `read`: it changes nothing at the provider.
   * - `write`: it is not sent again while it may have arrived.
   * - `repeatableWrite`: a second copy does no harm, as with `If-Match`, so it is sent again after an unknown outcome.
   */
  effect: 'read' | 'write' | 'repeatableWrite';
  request: ProviderRequest;
  /** Returns nothing unless the reply plainly holds what was asked for. It must not throw, whatever it is given. */
  read(reply: ProviderReply): Result | undefined;
  /** Statuses other than 2xx and 303 that `read` takes as an answer. */
  expects?: readonly number[];
  /** An operator's pause stops every operation that does not set this. */
  ignoresPause?: boolean;
}

/** What sending an order or a task gives. */
export type SendResult =
  | {
      /** For a task, `report.task` says how that stands. */
      report: Report;
      /** The order's state in the report counts even if a notification arrived while the request was out. */
      decisive?: boolean;
    }
  /** It needs a further request, which is sent at once. */
  | { next: Operation<SendResult> };

/** A list that a provider has given. */
export interface Listed<Row> {
  /** `read` is unset for a row that is not what was asked for. */
  rows: { raw: unknown; read?: Row }[];
  /** How many rows there are on all pages, if the provider says. */
  total?: number;
}
