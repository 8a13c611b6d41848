import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { StuckWork } from '#dispatch';
import { Tally } from '#orders';
import { Database, Logger, Settings, Ticker } from '#platform';

const BATCH = 5000;

/** Each takes an age in days, and clears a batch of what is older. */
const FORGET_REPLIES = `DELETE FROM idempotent_reply WHERE key IN (
  SELECT key FROM idempotent_reply WHERE started_at < now() - make_interval(days => $1) LIMIT ${BATCH})`;
const ERASE_RAW_MESSAGES = [
  `UPDATE notification SET body = NULL, awaits = NULL WHERE id IN (
    SELECT id FROM notification WHERE body IS NOT NULL AND status <> 'received' AND received_at < now() - make_interval(days => $1)
    LIMIT ${BATCH} FOR UPDATE SKIP LOCKED)`,
  `UPDATE timeline_entry SET detail = NULL WHERE (order_id, seq) IN (
    SELECT order_id, seq FROM timeline_entry WHERE detail IS NOT NULL AND kind IN ('request', 'reply') AND at < now() - make_interval(days => $1)
    LIMIT ${BATCH} FOR UPDATE SKIP LOCKED)`,
];
const REPLY_DAYS = 7;

/** Chores that every process runs, and that any number may run at once. */
@Injectable()
export class Housekeeping implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly tickers: Ticker[];

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    tally: Tally,
    stuck: StuckWork,
    logger: Logger,
  ) {
    const every = (sweeps: number, name: string, chore: () => Promise<void>): Ticker =>
      new Ticker(name, settings.sweepMs * sweeps, logger, chore);
    this.tickers = [
      every(10, 'fold the tally', () => tally.fold()),
      every(10, 'look for stuck work', () => stuck.check()),
      every(60, 'retention', () => this.forget()),
    ];
  }

  onApplicationBootstrap(): void {
    for (const ticker of this.tickers) ticker.start();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.tickers.map((ticker) => ticker.stop()));
  }

  private async forget(): Promise<void> {
    const { retentionDays } = this.settings;
    await this.database.query(FORGET_REPLIES, [REPLY_DAYS]);
    if (retentionDays)
      for (const statement of ERASE_RAW_MESSAGES) await this.database.query(statement, [retentionDays]);
  }
}
