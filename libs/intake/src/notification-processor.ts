import { Injectable } from '@nestjs/common';
import type { Histogram } from 'prom-client';
import type { Notice } from '#adapter';
import { AttentionDesk } from '#attention';
import { MAX_TEXT, parseProviderJson } from '#input';
import { InvalidInput } from '#model';
import { backoff, Clock, Database, isOutage, Logger, Metrics, Tracing, type Transaction } from '#platform';
import { Providers } from '#providers';
import { NoticeRouter, type Arrived, type Result } from './notice-router.js';
import { troubleWith, wrongTime } from './notification-attention.js';

interface Row {
  id: string;
  provider: string;
  received_at: Date;
  listener: string | null;
  content_type: string | null;
  body: Buffer | null;
  trace: string | null;
  status: string;
  tries: number;
  order_id: string | null;
  problem: string | null;
  attention_id: string | null;
}

const LOCK = `SELECT id, provider, received_at, listener, content_type, body, trace, status, tries, order_id, problem, attention_id
  FROM notification
  WHERE id = $1 AND due_at IS NOT NULL FOR UPDATE SKIP LOCKED`;

const FIRST_RETRY_MS = 250;
/** One that waited in a backlog for longer than the settle time still gets these. */
const MIN_LOOKS = 2;

/** Applies one stored notification, in a transaction of its own: one that fails blocks no other. */
@Injectable()
export class NotificationProcessor {
  private readonly lag: Histogram<'provider'>;

  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly router: NoticeRouter,
    private readonly attention: AttentionDesk,
    private readonly clock: Clock,
    private readonly tracing: Tracing,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.lag = metrics.seconds('webhook_lag_seconds', 'From a notification’s arrival to its processing.', ['provider']);
  }

  async process(id: string): Promise<void> {
    try {
      await this.withLocked(id, async (transaction, row) => {
        const notice = this.read(row);
        const result = await this.tracing.span(
          'process notification',
          { provider: row.provider },
          row.trace ?? undefined,
          () => this.router.route(transaction, arrivalOf(row), notice),
        );
        await this.finish(transaction, row, result, notice);
      });
    } catch (error) {
      if (isOutage(error)) throw error;
      this.logger.error({ notificationId: id, error }, 'a notification could not be applied');
      const problem = 'Applying it failed; the gateway’s log has the cause.';
      await this.withLocked(id, async (transaction, row) => {
        const result = await this.router.unreadable(transaction, arrivalOf(row), { problem });
        await this.finish(transaction, row, result, { about: 'unknown', problem });
      });
    }
  }

  private withLocked(id: string, work: (transaction: Transaction, row: Row) => Promise<void>): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const [row] = await transaction.prepared<Row>(LOCK, [id]);
      if (row) await work(transaction, row);
    });
  }

  private read({ provider, body, content_type: contentType, listener }: Row): Notice {
    const adapter = this.providers.find(provider)?.adapter;
    if (!adapter) return { about: 'unknown', problem: 'Its provider is no longer configured.' };
    try {
      return adapter.readNotification(
        parseProviderJson(body ?? Buffer.alloc(0), contentType ?? undefined),
        listener ?? undefined,
      );
    } catch (error) {
      if (error instanceof InvalidInput) return { about: 'unknown', problem: error.message };
      throw error;
    }
  }

  private async finish(transaction: Transaction, row: Row, result: Result, notice: Notice): Promise<void> {
    const { id, provider } = row;
    const { status, orderId, awaits, explained, erase = false } = result;
    const misdated = wrongTime(provider, notice, row.received_at.getTime());
    const [problem, eventId, eventType] = [result.problem ?? misdated?.remark, notice.eventId, notice.eventType].map(
      (text) => text?.slice(0, MAX_TEXT),
    );
    const now = this.clock.now();
    const age = Math.max(now - row.received_at.getTime(), 0);
    // It may have beaten the reply that links its order. Being woken can race with this commit, so it also looks again
    // by itself, until the settle time is over and a person is told.
    const patience = Math.max(
      (this.providers.find(provider)?.account.settleMs ?? 0) - age,
      row.tries < MIN_LOOKS ? FIRST_RETRY_MS : 0,
    );
    const waiting = status === 'unmatched' && !explained && patience > 0;
    const dueAt = waiting ? new Date(now + Math.min(backoff(row.tries + 1, FIRST_RETRY_MS, Infinity), patience)) : null;

    const trouble = waiting ? undefined : troubleWith(provider, id, { ...result, problem });
    const isSame = row.status === status && row.order_id === (orderId ?? null) && row.problem === problem;
    let itemId = row.attention_id ?? undefined;
    if (itemId && !(trouble && isSame)) {
      await this.attention.leave(transaction, [itemId]);
      itemId = undefined;
    }
    itemId ??= trouble && (await this.attention.join(transaction, trouble));
    await transaction.prepared(
      `UPDATE notification SET status = $2, order_id = $3, problem = $4, awaits = $5, event_id = $6, event_type = $7, due_at = $8,
         tries = tries + 1, body = CASE WHEN NOT $9 THEN body END, attention_id = $10 WHERE id = $1`,
      [id, status, orderId, problem, awaits, eventId, eventType, dueAt, erase, itemId],
    );
    if (misdated && row.tries === 0) await this.attention.raise(transaction, misdated.cause);
    transaction.afterCommit(() => {
      if (row.tries === 0) this.lag.observe({ provider }, age / 1000);
      this.logger.info({ provider, orderId, notificationId: id, status }, 'notification processed');
    });
  }
}

function arrivalOf({ provider, received_at: receivedAt, body }: Row): Arrived {
  return { provider, receivedAt: receivedAt.getTime(), body: body ?? Buffer.alloc(0) };
}
