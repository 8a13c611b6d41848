import { Injectable } from '@nestjs/common';
import type { Histogram } from 'prom-client';
import { JobQueue } from './job-queue.js';
import { Logger } from '../logger.js';
import { Metrics } from '../metrics.js';
import { QueueBackend } from './queue-backend.js';
import { BurstThrottle } from './burst-throttle.js';
import { Settings } from '../settings/settings.js';

@Injectable()
export class JobQueueFactory {
  private readonly sweepSeconds: Histogram<'queue'>;

  constructor(
    private readonly queues: QueueBackend,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly throttle: BurstThrottle,
    metrics: Metrics,
  ) {
    this.sweepSeconds = metrics.seconds('sweep_seconds', 'How long it took to find and enqueue due work.', ['queue']);
  }

  open<Data>(name: string): JobQueue<Data> {
    return new JobQueue(name, this.queues, this.settings, this.logger, this.throttle, this.sweepSeconds);
  }
}
