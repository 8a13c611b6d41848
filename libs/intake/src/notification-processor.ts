import { Injectable } from '@nestjs/common';
import type { Histogram } from 'prom-client';
import { AttentionDesk } from '#attention';
import { MAX_TEXT, parseProviderJson } from '#input';
import { InvalidInput } from '#model';
import { backoff, Database, isOutage, Logger, Metrics, Tracing, type Transaction } from '#platform';
import { Providers, type Notice } from '#providers';
import { NoticeRouter, type Result } from './notice-router.js';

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
}

const LOCK = `SELECT id, provider, received_at, listener, content_type, body, trace, status, tries FROM notification
  WHERE id = $1 AND due_at <= $2 FOR UPDATE SKIP LOCKED`;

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
          () => this.router.route(transaction, row.provider, notice),
        );
        await this.finish(transaction, row, result, notice);
      });
    } catch (error) {
      if (isOutage(error)) throw error;
      this.logger.error({ notificationId: id, error }, 'a notification could not be applied');
      const problem = 'Applying it failed; the gateway’s log has the cause.';
      await this.withLocked(id, (transaction, row) =>
        this.finish(transaction, row, { status: 'unreadable', problem }, {}),
      );
    }
  }

  private withLocked(id: string, work: (transaction: Transaction, row: Row) => Promise<void>): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const [row] = await transaction.prepared<Row>(LOCK, [id, new Date()]);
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

  private async finish(
    transaction: Transaction,
    row: Row,
    result: Result,
    event: Pick<Notice, 'eventId' | 'eventType'>,
  ): Promise<void> {
    const { id, provider } = row;
    const { status, orderId, awaits, explained, erase = false } = result;
    const [problem, eventId, eventType] = [result.problem, event.eventId, event.eventType].map((text) =>
      text?.slice(0, MAX_TEXT),
    );
    const age = Date.now() - row.received_at.getTime();
    // It may have beaten the reply that links its order. Being woken can race with this commit, so it also looks again
    // by itself, until the settle time is over and a person is told.
    const patience = Math.max(
      (this.providers.find(provider)?.account.settleMs ?? 0) - age,
      row.tries < MIN_LOOKS ? FIRST_RETRY_MS : 0,
    );
    const waiting = status === 'unmatched' && !explained && patience > 0;
    const dueAt = waiting
      ? new Date(Date.now() + Math.min(backoff(row.tries + 1, FIRST_RETRY_MS, Infinity), patience))
      : null;
    await transaction.prepared(
      `UPDATE notification SET status = $2, order_id = $3, problem = $4, awaits = $5, event_id = $6, event_type = $7, due_at = $8,
         tries = tries + 1, body = CASE WHEN NOT $9 THEN body END WHERE id = $1`,
      [id, status, orderId, problem, awaits, eventId, eventType, dueAt, erase],
    );

    const about = { provider, orderId, notificationId: id };
    const keys = { unreadable: `unreadable:${id}`, unmatched: `unmatched:${id}` };
    if (row.tries > 0)
      await this.attention.close(
        transaction,
        Object.entries(keys).flatMap(([kind, key]) => (kind === status ? [] : key)),
      );
    if (status === 'unreadable') {
      const message = `A notification from ${provider} changed nothing. ${problem ?? ''} Read it; replay it once the gateway can, or dismiss this.`;
      await this.attention.raise(transaction, {
        ...about,
        key: keys.unreadable,
        kind: 'notificationUnreadable',
        message,
      });
    } else if (status === 'unmatched' && !explained && !waiting) {
      const message = `A notification from ${provider} matches nothing. ${problem ?? ''} If it belongs to an order whose outcome is unknown, link that order; otherwise dismiss this.`;
      await this.attention.raise(transaction, {
        ...about,
        key: keys.unmatched,
        kind: 'notificationUnmatched',
        message,
      });
    }
    transaction.afterCommit(() => {
      if (row.tries === 0) this.lag.observe({ provider }, age / 1000);
      this.logger.info({ ...about, status }, 'notification processed');
    });
  }
}
