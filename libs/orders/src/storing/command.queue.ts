import { Injectable } from '@nestjs/common';
import type { Command, Order } from '#model';
import { Clock, JobQueueFactory, type JobQueue, type QueuedJob } from '#platform';
import { Providers } from '#providers';
import type { CommandRow } from '../repositories/command.repository.js';

export interface CommandJob {
  orderId: string;
  kind: Command['kind'];
  trace?: string;
}

function jobFor(data: CommandJob, dueAt: number): QueuedJob<CommandJob> {
  return { id: `${data.orderId}-${data.kind}-${Math.floor(dueAt)}`, data, goesLast: data.kind === 'poll' };
}

/**
 * BullMQ in front of the `command` table. Each provider has a queue, so that one that is slow or down delays no other.
 * Each command is a job, so that `CONCURRENCY` limits the requests in flight.
 */
@Injectable()
export class CommandQueue {
  private readonly queues = new Map<string, JobQueue<CommandJob>>();

  constructor(
    private readonly clock: Clock,
    providers: Providers,
    factory: JobQueueFactory,
  ) {
    for (const { id } of providers.all) this.queues.set(id, factory.open(`provider-${id}`));
  }

  /**
   * Call this after the commit. A `send` or `reconcile` that is due gets its job at once; the sweeper finds all other
   * commands.
   */
  offer(order: Order, command: Command | undefined, trace: string | undefined): void {
    if ((command?.kind !== 'send' && command?.kind !== 'reconcile') || command.dueAt > this.clock.now()) return;
    const job = { orderId: order.id, kind: command.kind, trace };
    this.queues.get(order.provider)?.offer(jobFor(job, command.dueAt));
  }

  /**
   * Starts a worker and a sweeper for the provider once `after` resolves. The sweeper adds a job for each row of
   * `findDue`.
   */
  work(
    provider: string,
    run: (job: CommandJob, release: () => void) => Promise<void>,
    findDue: (limit: number) => Promise<CommandRow[]>,
    after: Promise<void>,
  ): void {
    const toJob = ({ orderId, kind, dueAt, trace }: CommandRow): QueuedJob<CommandJob> =>
      jobFor({ orderId, kind, trace: trace ?? undefined }, dueAt.getTime());
    const runOne = async ([job]: CommandJob[], release: () => void): Promise<void> => job && run(job, release);
    this.queues.get(provider)?.work(runOne, async (limit) => (await findDue(limit)).map(toJob), after);
  }

  sweepNow(provider: string): void {
    this.queues.get(provider)?.sweepNow();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.queues.values()].map((queue) => queue.stop()));
  }
}
