import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { Logger, PeriodicJob, Settings } from '#platform';
import { CALLBACK_TIMEOUT_MS } from './callback.service.js';
import { DeliveryRepository } from './delivery.repository.js';
import { EventDeliveryService } from './event-delivery.service.js';
import { SubscriptionRepository } from './subscription.repository.js';

const LOOK_MS = 200;
const PRUNE_MS = 60_000;
const LOG_KEPT = '30 days';

/** Delivers events. One worker at a time serves a subscriber, and each subscriber is served by itself, so none waits for another. */
@Injectable()
export class DeliveryProcessor implements BeforeApplicationShutdown {
  private readonly jobs: PeriodicJob[];
  private readonly serving = new Set<Promise<void>>();
  private readonly leaseMs: number;
  private stopping = false;

  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly delivery: EventDeliveryService,
    private readonly logger: Logger,
    deliveries: DeliveryRepository,
    settings: Settings,
  ) {
    this.leaseMs = CALLBACK_TIMEOUT_MS + settings.leaseMs;
    this.jobs = [
      new PeriodicJob('deliver events', Math.min(LOOK_MS, settings.sweepMs), logger, () => this.claim()),
      new PeriodicJob('prune deliveries', PRUNE_MS, logger, () => deliveries.deleteDelivered(LOG_KEPT)),
    ];
  }

  /** Makes this process a worker. */
  start(): void {
    for (const job of this.jobs) job.start();
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    await Promise.all(this.jobs.map((job) => job.stop()));
    await Promise.all(this.serving);
  }

  private async claim(): Promise<void> {
    for (const id of await this.subscriptions.claimDue(this.leaseMs)) {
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
      restMs = this.stopping ? 0 : await this.delivery.deliverBatch(id);
      await this.subscriptions.keepBusy(id, restMs ?? this.leaseMs);
    }
  }
}
