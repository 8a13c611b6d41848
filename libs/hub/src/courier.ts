import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { Database, Logger, Settings, Ticker } from '#platform';
import { CALLBACK_TIMEOUT_MS } from './callback-client.js';
import { DeliveryRound } from './delivery-round.js';

const LOOK_MS = 200;
const PRUNE_MS = 60_000;
const LOG_KEPT = '30 days';

const CLAIM = `
  UPDATE subscription SET busy_until = now() + make_interval(secs => $1)
  WHERE id IN (
    SELECT id FROM subscription s WHERE (busy_until IS NULL OR busy_until <= now())
      AND EXISTS (SELECT FROM delivery WHERE subscription_id = s.id AND status = 'pending' AND due_at <= now())
    FOR UPDATE SKIP LOCKED)
  RETURNING id`;

const PRUNE = `DELETE FROM delivery WHERE id IN (
  SELECT id FROM delivery WHERE status = 'delivered' AND created_at < now() - $1::interval LIMIT 20000 FOR UPDATE SKIP LOCKED)`;

/** Delivers events. One worker at a time serves a subscriber, and each subscriber is served by itself, so none waits for another. */
@Injectable()
export class Courier implements BeforeApplicationShutdown {
  private readonly tickers: Ticker[];
  private readonly serving = new Set<Promise<void>>();
  private readonly leaseMs: number;
  private stopping = false;

  constructor(
    private readonly database: Database,
    private readonly round: DeliveryRound,
    private readonly logger: Logger,
    settings: Settings,
  ) {
    this.leaseMs = CALLBACK_TIMEOUT_MS + settings.leaseMs;
    this.tickers = [
      new Ticker('deliver events', Math.min(LOOK_MS, settings.sweepMs), logger, () => this.claim()),
      new Ticker('prune deliveries', PRUNE_MS, logger, async () => {
        await database.query(PRUNE, [LOG_KEPT]);
      }),
    ];
  }

  /** Makes this process a worker. */
  start(): void {
    for (const ticker of this.tickers) ticker.start();
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    await Promise.all(this.tickers.map((ticker) => ticker.stop()));
    await Promise.all(this.serving);
  }

  private async claim(): Promise<void> {
    for (const { id } of await this.database.prepared<{ id: string }>(CLAIM, [this.leaseMs / 1000])) {
      const serving = this.serve(id)
        .catch((error: unknown) =>
          this.logger.warn({ subscriptionId: id, error }, 'deliveries stopped, and go on when the lease ends'),
        )
        .finally(() => this.serving.delete(serving));
      this.serving.add(serving);
    }
  }

  private async serve(id: string): Promise<void> {
    let restMs: number | undefined;
    while (restMs === undefined) {
      restMs = this.stopping ? 0 : await this.round.run(id);
      await this.database.prepared(
        'UPDATE subscription SET busy_until = now() + make_interval(secs => $2) WHERE id = $1',
        [id, (restMs ?? this.leaseMs) / 1000],
      );
    }
  }
}
