import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { LOCAL_COMMANDS, type Command } from '#model';
import { OrderStore } from '#orders';
import { Database, JobQueues, Tracing, type JobQueue, type QueuedJob } from '#platform';
import { Providers, type Provider } from '#providers';
import { Breaker } from './breaker.js';
import { Poller } from './poller.js';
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
  return { id: `${data.orderId}-${data.kind}-${Math.floor(dueAt)}`, data, dueAt };
}

/** A queue for each provider, so that one that is slow or down delays no other. */
@Injectable()
export class Dispatcher implements BeforeApplicationShutdown {
  private readonly queues = new Map<string, JobQueue<CommandJob>>();
  private readonly runners: Record<Command['kind'], (provider: Provider, orderId: string) => Promise<void>>;

  constructor(
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly breaker: Breaker,
    private readonly webhooks: WebhookRegistration,
    private readonly tracing: Tracing,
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
      // The other commands are usually overtaken by a reply or notification before they are due; the sweeper has them.
      if (kind !== 'send' && kind !== 'reconcile') return;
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
    if (!LOCAL_COMMANDS.includes(kind) && !(await this.breaker.admit(provider.id, provider.account.timeoutMs))) return;
    const attributes = { provider: provider.id, 'order.id': orderId };
    await this.tracing.span(`command ${kind}`, attributes, trace, () => this.runners[kind](provider, orderId));
  }

  private async findDue(provider: string, limit: number): Promise<QueuedJob<CommandJob>[]> {
    const calls = { all: limit, one: 1, none: 0 }[await this.breaker.gate(provider)];
    const due = (condition: string, most: string): string =>
      `(SELECT order_id, kind, due_at, trace FROM command WHERE provider = $1 AND due_at <= $2 AND ${condition} ORDER BY due_at LIMIT ${most})`;
    const rows = await this.database.query<{
      order_id: string;
      kind: Command['kind'];
      due_at: Date;
      trace: string | null;
    }>(`${due('kind = ANY($3)', '$4')} UNION ALL ${due('kind <> ALL($3)', '$5')} ORDER BY order_id`, [
      provider,
      new Date(),
      LOCAL_COMMANDS,
      limit,
      calls,
    ]);
    return rows.map(({ order_id: orderId, kind, due_at: dueAt, trace }) =>
      jobFor({ orderId, kind, trace: trace ?? undefined }, dueAt.getTime()),
    );
  }
}
