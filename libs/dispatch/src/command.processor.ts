import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import type { Command } from '#model';
import { CommandQueue, type CommandJob } from '#orders';
import { isOutage, Tracing } from '#platform';
import { Providers, type Provider } from '#providers';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { CommandSweepService } from './command-sweep.service.js';
import { DeadlineService } from './deadline.service.js';
import { LANES } from './lanes.js';
import { OrderListingService } from './order-listing.service.js';
import { PollService } from './poll.service.js';
import { RequestWithheld } from './provider-call.service.js';
import { ReconcileService } from './reconcile.service.js';
import { ReleaseService } from './release.service.js';
import { SendService } from './send.service.js';
import { WebhookRegistrationService } from './webhook-registration.service.js';

/** Calling `release` frees the job's place among the provider's `CONCURRENCY` before the job has ended. */
type Runner = (provider: Provider, orderId: string, release: () => void) => Promise<void>;

/** Takes jobs from the providers' queues, and hands each kind of command to the service that carries it out. */
@Injectable()
export class CommandProcessor implements BeforeApplicationShutdown {
  private readonly runners: Record<Command['kind'], Runner>;

  constructor(
    private readonly providers: Providers,
    private readonly queue: CommandQueue,
    private readonly sweeper: CommandSweepService,
    private readonly breaker: CircuitBreakerService,
    private readonly webhooks: WebhookRegistrationService,
    private readonly listing: OrderListingService,
    private readonly tracing: Tracing,
    releaser: ReleaseService,
    sender: SendService,
    reconciler: ReconcileService,
    poller: PollService,
    deadlines: DeadlineService,
  ) {
    this.runners = {
      release: (_, orderId) => releaser.release(orderId),
      send: (provider, orderId, release) => sender.send(provider, orderId, release),
      reconcile: (provider, orderId) => reconciler.reconcile(provider, orderId),
      poll: (provider, orderId) => poller.poll(provider, orderId),
      expire: (provider, orderId) => deadlines.expire(provider, orderId),
      escalate: (provider, orderId) => reconciler.escalate(provider, orderId),
      watch: (provider, orderId) => deadlines.watch(provider, orderId),
    };
  }

  /** Makes this process a worker. */
  start(): void {
    for (const provider of this.providers.all) {
      this.queue.work(
        provider.id,
        (job, release) => this.run(provider, job, release),
        (limit) => this.sweeper.findDue(provider.id, limit),
        // Jobs wait until we have registered at the provider's hub, or the first order's notifications would be lost.
        this.webhooks.start(provider),
      );
      this.listing.start(provider);
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([this.webhooks.stop(), this.listing.stop(), this.queue.stop()]);
  }

  private async run(provider: Provider, { orderId, kind, trace }: CommandJob, release: () => void): Promise<void> {
    const lane = LANES[kind];
    const attributes = { provider: provider.id, 'order.id': orderId };
    const run = (): Promise<void> =>
      this.tracing.span(`command ${kind}`, attributes, trace, () => this.runners[kind](provider, orderId, release));
    try {
      await (lane ? this.breaker.admit(provider, lane, run) : run());
    } catch (error) {
      if (error instanceof RequestWithheld) return;
      if (!isOutage(error)) await this.sweeper.postpone(provider.id, orderId, kind, error);
      throw error;
    }
  }
}
