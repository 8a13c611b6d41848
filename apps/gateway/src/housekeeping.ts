import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { Breaker, StuckWork } from '#dispatch';
import { DeliveryLog } from '#hub';
import { NotificationDesk } from '#intake';
import { EraseOrder, Tally, Timeline } from '#orders';
import { Clock, Database, Logger, Settings, Ticker } from '#platform';
import { eraseReplies, forgetReplies } from './http/idempotent.interceptor.js';

/** How many rows one run of the retention clears from each table. */
const BATCH = 5000;
const CLOCK_MS = 1000;

/** Chores that every process runs, and that any number may run at once. */
@Injectable()
export class Housekeeping implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly tickers: Ticker[];

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    private readonly notifications: NotificationDesk,
    private readonly timeline: Timeline,
    private readonly deliveries: DeliveryLog,
    private readonly attention: AttentionDesk,
    eraser: EraseOrder,
    clock: Clock,
    breaker: Breaker,
    tally: Tally,
    stuck: StuckWork,
    logger: Logger,
  ) {
    eraser.onErase((transaction, _, traces) => eraseReplies(transaction, traces));
    const every = (sweeps: number, name: string, chore: () => Promise<void>): Ticker =>
      new Ticker(name, settings.sweepMs * sweeps, logger, chore);
    this.tickers = [
      new Ticker('read the database’s clock', CLOCK_MS, logger, () => clock.sync()),
      every(10, 'close idle breakers', () => breaker.closeIdle()),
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
    const { retentionDays, eventRetentionDays, attentionRetentionDays } = this.settings;
    await forgetReplies(this.database, BATCH);
    if (eventRetentionDays) await this.deliveries.expireEvents(eventRetentionDays, BATCH);
    if (attentionRetentionDays) await this.attention.deleteOld(attentionRetentionDays, BATCH);
    if (!retentionDays) return;
    await this.notifications.eraseBodies(retentionDays, BATCH);
    await this.timeline.eraseMessages(retentionDays, BATCH);
  }
}
