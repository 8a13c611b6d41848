import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import type { Command } from '#model';
import { OrderStore } from '#orders';
import { Clock, isOutage, JobQueues, Tracing, type JobQueue, type QueuedJob } from '#platform';
import { Providers, type Provider } from '#providers';
import { Breaker } from './breaker.js';
import { LANES } from './circuit.js';
import { CommandTable } from './command-table.js';
import { Poller } from './poller.js';
import { Withheld } from './provider-calls.js';
import { Reconciler } from './reconciler.js';
import { Sender } from './sender.js';
import { Watchman } from './watchman.js';
import { WebhookRegistration } from './webhook-registration.js';

interface CommandJob {
  orderId: string;
  kind: Command['kind'];
  trace?: string;
}

function jobFor(data: CommandJob, dueAt: number): QueuedJob<CommandJob> {
  return { id: `${data.orderId}-${data.kind}-${Math.floor(dueAt)}`, data };
}

/** A queue for each provider, so that one that is slow or down delays no other. */
@Injectable()
export class Dispatcher implements BeforeApplicationShutdown {
  private readonly queues = new Map<string, JobQueue<CommandJob>>();
  private readonly runners: Record<Command['kind'], (provider: Provider, orderId: string) => Promise<void>>;

  constructor(
    private readonly providers: Providers,
    private readonly commands: CommandTable,
    private readonly breaker: Breaker,
    private readonly webhooks: WebhookRegistration,
    private readonly tracing: Tracing,
    clock: Clock,
    store: OrderStore,
    sender: Sender,
    reconciler: Reconciler,
    poller: Poller,
    watchman: Watchman,
    queues: JobQueues,
  ) {
    this.runners = {
      send: (provider, orderId) => sender.send(provider, orderId),
      reconcile: (provider, orderId) => reconciler.reconcile(provider, orderId),
      poll: (provider, orderId) => poller.poll(provider, orderId),
      expire: (provider, orderId) => watchman.expire(provider, orderId),
      escalate: (provider, orderId) => watchman.escalate(provider, orderId),
      watch: (provider, orderId) => watchman.watch(provider, orderId),
    };
    for (const { id } of providers.all) this.queues.set(id, queues.open(`provider-${id}`));
    store.onCommand((order, { kind, dueAt }) => {
      // The sweeper has the rest.
      if ((kind !== 'send' && kind !== 'reconcile') || dueAt > clock.now()) return;
      this.queues.get(order.provider)?.offer(jobFor({ orderId: order.id, kind, trace: tracing.traceparent() }, dueAt));
    });
    breaker.onRecovery((provider) => this.sweep(provider));
  }

  /** Makes this process a worker. */
  start(): void {
    for (const provider of this.providers.all) {
      this.queues.get(provider.id)?.work(
        (job) => this.run(provider, job),
        (limit) => this.findDue(provider.id, limit),
        // The first order's notifications would be lost if it overtook the hub's registration.
        this.webhooks.start(provider),
      );
    }
  }

  sweep(provider: string): void {
    this.queues.get(provider)?.sweepNow();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([this.webhooks.stop(), ...[...this.queues.values()].map((queue) => queue.stop())]);
  }

  private async run(provider: Provider, { orderId, kind, trace }: CommandJob): Promise<void> {
    const lane = LANES[kind];
    const attributes = { provider: provider.id, 'order.id': orderId };
    const run = (): Promise<void> =>
      this.tracing.span(`command ${kind}`, attributes, trace, () => this.runners[kind](provider, orderId));
    try {
      await (lane ? this.breaker.admit(provider, lane, run) : run());
    } catch (error) {
      if (error instanceof Withheld) return;
      if (!isOutage(error)) await this.commands.postpone(provider.id, orderId, kind, error);
      throw error;
    }
  }

  private async findDue(provider: string, limit: number): Promise<QueuedJob<CommandJob>[]> {
    return (await this.commands.due(provider, limit)).map(({ orderId, kind, dueAt, trace }) =>
      jobFor({ orderId, kind, trace: trace ?? undefined }, dueAt.getTime()),
    );
  }
}
