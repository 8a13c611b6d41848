import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { StuckWork } from '#dispatch';
import { NotificationDesk } from '#intake';
import { Tally, Timeline } from '#orders';
import { Database, Logger, Settings, Ticker } from '#platform';
import { forgetReplies } from './http/idempotent.interceptor.js';

/** How many rows one run of the retention clears from each table. */
const BATCH = 5000;

/** Chores that every process runs, and that any number may run at once. */
@Injectable()
export class Housekeeping implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly tickers: Ticker[];

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    private readonly notifications: NotificationDesk,
    private readonly timeline: Timeline,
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
    await forgetReplies(this.database, BATCH);
    if (!retentionDays) return;
    await this.notifications.eraseBodies(retentionDays, BATCH);
    await this.timeline.eraseMessages(retentionDays, BATCH);
  }
}
