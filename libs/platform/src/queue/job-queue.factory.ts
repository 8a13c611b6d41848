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

  constructor(
    private readonly queues: QueueBackend,
    private readonly settings: Settings,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.sweepSeconds = metrics.seconds('sweep_seconds', 'How long it took to find and enqueue due work.', ['queue']);
  }

  /** Work that is enqueued together shares a job, up to `perJob` pieces. */
  open<Data>(name: string, perJob = 1): JobQueue<Data> {
    return new JobQueue(name, perJob, this.queues, this.settings, this.logger, this.sweepSeconds);
  }
}
