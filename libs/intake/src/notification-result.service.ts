import { Injectable } from '@nestjs/common';
import type { Histogram } from 'prom-client';
import type { ParsedNotification } from '#adapter';
import { AttentionService } from '#attention';
import { decodeAnyway, MAX_TEXT } from '#input';
import { extend, same, termsOfText, type Statement } from '#model';
import { backoff, Clock, Logger, Metrics, type Transaction } from '#platform';
import { FindingService, Providers } from '#providers';
import { troubleWith, wrongTime } from './notification-attention.js';
import type { RoutingResult } from './notification-routing.service.js';
import type { LockedNotification, Processed } from './notification.repository.js';
import type { Reading } from './read-notification.js';

const FIRST_RETRY_MS = 250;
/** How often an unmatched notification is tried again, even if it waited in a backlog for the whole settle time. */
const MIN_LOOKS = 2;

/** What becomes of a notification once it has been routed: whether it looks again, and whether a person is told. */
@Injectable()
export class NotificationResultService {
  private readonly lag: Histogram<'provider'>;

  constructor(
    private readonly providers: Providers,
    private readonly attention: AttentionService,
    private readonly findings: FindingService,
    private readonly clock: Clock,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.lag = metrics.seconds('webhook_lag_seconds', 'From a notification’s arrival to its processing.', ['provider']);
  }

  /** Raises and withdraws its attention item, and returns what is to be saved. */
  async finish(
    transaction: Transaction,
    row: LockedNotification,
    result: RoutingResult,
    parsed: Reading,
  ): Promise<Processed> {
    const { id, provider } = row;
    const account = this.providers.find(provider)?.account;
    const receivedAt = row.receivedAt.getTime();
    const { status, orderId, awaits, explained, erase = false } = result;
    const misdated = wrongTime(provider, parsed, receivedAt);
    const problem = shortened(result.problem ?? misdated?.problem);
    const [eventId, eventType] = [parsed.eventId, parsed.eventType].map((text) => text?.slice(0, MAX_TEXT));
    const now = this.clock.now();
    const age = Math.max(now - receivedAt, 0);
    // An unmatched notification may have overtaken the reply that links its order. That reply requeues it, but can miss it
    // while this transaction is open. So it is also retried by itself until the settle time is over; then a person is told.
    const patience = Math.max((account?.settleMs ?? 0) - age, row.tries < MIN_LOOKS ? FIRST_RETRY_MS : 0);
    const waiting = status === 'unmatched' && !explained && patience > 0;
    const dueAt = waiting ? new Date(now + Math.min(backoff(row.tries + 1, FIRST_RETRY_MS, Infinity), patience)) : null;

    const trouble = waiting ? undefined : troubleWith(provider, id, extend(result, { problem }));
    const isSameProblem = row.problemCode === problem?.code && same(row.problemParams ?? undefined, problem.params);
    const isSame = row.status === status && row.orderId === (orderId ?? null) && isSameProblem;
    let itemId = row.attentionId ?? undefined;
    if (itemId && !(trouble && isSame)) {
      await this.attention.removeMembers(transaction, [itemId]);
      itemId = undefined;
    }
    itemId ??= trouble && (await this.attention.addMember(transaction, trouble));

    if (misdated && row.tries === 0) await this.attention.raise(transaction, misdated.item);
    transaction.afterCommit(() => {
      if (row.tries === 0) this.lag.observe({ provider }, age / 1000);
      this.logger.info({ provider, orderId, notificationId: id, status }, 'notification processed');
      const { body } = parsed;
      if (account && body !== undefined)
        this.findings.examineNotification(account, { body, parsed, receivedAt }, { orderId, notificationId: id });
    });
    return {
      id,
      provider,
      status,
      orderId,
      problem: problem?.message,
      problemCode: problem?.code,
      problemParams: problem?.params,
      awaits,
      terms: termsOf(row, result),
      eventId,
      eventType,
      dueAt,
      eraseBody: erase,
      mayRecur: status === 'applied' && mayRecur(parsed),
      attentionId: itemId,
    };
  }
}

/** A notification that an order or a product leads to is erased with that, and needs no terms. */
function termsOf(
  { body, contentType }: LockedNotification,
  { status, orderId, erase }: RoutingResult,
): string[] | undefined {
  const isLoose = orderId === undefined && status !== 'applied' && !erase;
  return isLoose && body ? termsOfText(decodeAnyway(body, contentType ?? undefined)) : undefined;
}

/** Without both an id and a time, a return to an earlier state may have the same bytes as that state had the first time. */
function mayRecur(parsed: ParsedNotification): boolean {
  if (parsed.about !== 'order' || !parsed.report.state) return false;
  return parsed.eventId === undefined || parsed.at === undefined;
}

/** A problem may quote a value of any length from the provider's body. */
function shortened(problem: Statement | undefined): Statement | undefined {
  return problem && { ...problem, message: problem.message.slice(0, MAX_TEXT) };
}
