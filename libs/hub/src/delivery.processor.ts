import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { OrderStore } from '#orders';
import { Logger, PeriodicJob, Settings, ShutdownService } from '#platform';
import { CALLBACK_TIMEOUT_MS } from './callback.service.js';
import { DeliveryRun } from './delivery-run.js';
import { DeliveryRepository } from './delivery.repository.js';
import { EventDeliveryService } from './event-delivery.service.js';
import { SubscriptionRepository, type Subscriber } from './subscription.repository.js';

/** For retries, and for the events of processes that are not workers. A worker's own events go at once. */
const LOOK_MS = 200;
const PRUNE_MS = 60_000;
const LOG_KEPT = '30 days';

/** Delivers events. One worker at a time serves a subscriber, and each subscriber is served by itself, so none waits for another. */
@Injectable()
export class DeliveryProcessor implements BeforeApplicationShutdown {
  private readonly claiming: PeriodicJob;
  private readonly pruning: PeriodicJob;
  private readonly serving = new Set<Promise<void>>();
  private readonly leaseMs: number;
  private commits = 0;

  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly delivery: EventDeliveryService,
    private readonly store: OrderStore,
    private readonly shutdown: ShutdownService,
    private readonly logger: Logger,
    deliveries: DeliveryRepository,
    settings: Settings,
  ) {
    this.leaseMs = CALLBACK_TIMEOUT_MS + settings.leaseMs;
    this.claiming = new PeriodicJob('deliver events', Math.min(LOOK_MS, settings.sweepMs), logger, () => this.claim());
    this.pruning = new PeriodicJob('prune deliveries', PRUNE_MS, logger, () => deliveries.deleteDelivered(LOG_KEPT));
  }

  /** Makes this process a worker. */
  start(): void {
    this.claiming.start();
    this.pruning.start();
    this.store.eventsCommitted.subscribe(() => {
      this.commits++;
      this.claiming.poke();
    });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([this.claiming.stop(), this.pruning.stop()]);
    await Promise.all(this.serving);
  }

  private async claim(): Promise<void> {
    for (const subscriber of await this.subscriptions.claimDue(this.leaseMs)) {
      const serving = this.serve(subscriber)
        .catch((error: unknown) =>
          this.logger.warn(
            { subscriptionId: subscriber.id, error },
            'deliveries stopped, and go on when the lease ends',
          ),
        )
        .finally(() => this.serving.delete(serving));
      this.serving.add(serving);
    }
  }

  /** Works in rounds until no event is out, and renews the lease after each. */
  private async serve(claimed: Subscriber): Promise<void> {
    const run = new DeliveryRun();
    for (let subscriber: Subscriber | undefined = claimed; subscriber;) {
      const { commits } = this;
      if (!subscriber.isPaused && !this.shutdown.hasBegun) await this.delivery.postDue(subscriber, run);
      if (run.out.length === 0) {
        await this.subscriptions.keepBusy(claimed.id, 0);
        // An event that came after the last look found the lease still taken.
        if (this.commits !== commits) this.claiming.poke();
        return;
      }
      await this.delivery.recordAnswers(subscriber, run);
      subscriber = await this.subscriptions.keepBusy(claimed.id, this.leaseMs);
    }
  }
}
