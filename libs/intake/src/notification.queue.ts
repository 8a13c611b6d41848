import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { Clock, JobQueueFactory, Metrics, type JobQueue, type QueuedJob } from '#platform';
import { Providers } from '#providers';
import { NotificationRepository } from './notification.repository.js';

const PER_JOB = 64;

const jobFor = (id: string, dueAt: Date): QueuedJob<string> => ({ id: `${id}-${dueAt.getTime()}`, data: id });

/** BullMQ in front of the `notification` table. Each provider has a queue, so that its backlog delays no other. */
@Injectable()
export class NotificationQueue implements BeforeApplicationShutdown {
  private readonly queues = new Map<string, JobQueue<string>>();

  constructor(
    private readonly notifications: NotificationRepository,
    private readonly clock: Clock,
    providers: Providers,
    factory: JobQueueFactory,
    metrics: Metrics,
  ) {
    for (const { id } of providers.all) this.queues.set(id, factory.open(`notifications-${id}`, PER_JOB));
    metrics.gauge(
      'webhook_oldest_seconds',
      'How long the oldest unprocessed notification has been due.',
      [],
      async () => [[{}, await notifications.oldestDueSeconds()]],
    );
  }

  /** For a notification that has been committed as due. */
  offer(provider: string, id: string, dueAt: Date): void {
    this.queues.get(provider)?.offer(jobFor(id, dueAt));
  }

  /** Runs every provider's jobs, and sweeps up what is due. */
  work(process: (provider: string, ids: string[]) => Promise<void>): void {
    for (const [provider, queue] of this.queues) {
      queue.work(
        (ids) => process(provider, ids),
        async (limit) => {
          const due = await this.notifications.findDue(provider, this.clock.date(), limit);
          return due.map(({ id, dueAt }) => jobFor(id, dueAt));
        },
      );
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([...this.queues.values()].map((queue) => queue.stop()));
  }
}
