import { Injectable } from '@nestjs/common';
import type { Histogram } from 'prom-client';
import { JobQueue } from './job-queue.js';
import { Logger } from '../logger.js';
import { Metrics } from '../metrics.js';
import { QueueBackend } from './queue-backend.js';
import { Settings } from '../settings/settings.js';

@Injectable()
export class JobQueueFactory {
  private readonly sweepSeconds: Histogram<'queue'>;
  private readonly made: Pick<JobQueue<unknown>, 'connect'>[] = [];

  constructor(
    private readonly queues: QueueBackend,
    private readonly settings: Settings,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.sweepSeconds = metrics.seconds('sweep_seconds', 'How long it took to find and enqueue due work.', ['queue']);
  }

  /** Creates a queue. Up to `perJob` pieces of work that are enqueued together share one BullMQ job. */
  open<Data>(name: string, perJob = 1): JobQueue<Data> {
    const queue = new JobQueue<Data>(name, perJob, this.queues, this.settings, this.logger, this.sweepSeconds);
    this.made.push(queue);
    return queue;
  }

  /**
   * Call this after the application has been built. Building blocks the event loop, and on a busy machine for so long
   * that a connection opened in a constructor would time out and fail the start-up.
   */
  connectAll(): void {
    for (const queue of this.made) queue.connect();
  }
}
