import { Injectable } from '@nestjs/common';
import type { Histogram } from 'prom-client';
import { JobQueue } from './job-queue.js';
import { Logger } from './logger.js';
import { Metrics } from './metrics.js';
import { Queues } from './queues.js';
import { Rush } from './rush.js';
import { Settings } from './settings.js';

@Injectable()
export class JobQueues {
  private readonly sweepSeconds: Histogram<'queue'>;

  constructor(
    private readonly queues: Queues,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly rush: Rush,
    metrics: Metrics,
  ) {
    this.sweepSeconds = metrics.seconds('sweep_seconds', 'How long it took to find and enqueue due work.', ['queue']);
  }

  open<Data>(name: string): JobQueue<Data> {
    return new JobQueue(name, this.queues, this.settings, this.logger, this.rush, this.sweepSeconds);
  }
}
