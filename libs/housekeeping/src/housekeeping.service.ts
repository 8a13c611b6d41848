import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { CircuitBreakerService } from '#dispatch';
import { OrderTallyRepository, RecoveryService } from '#orders';
import { Clock, Logger, PeriodicJob, Settings } from '#platform';
import { ContradictionService } from './contradiction.service.js';
import { RetentionService } from './retention.service.js';
import { StuckWorkService } from './stuck-work.service.js';

const CLOCK_MS = 1000;

/** The periodic jobs that every process runs, and that any number may run at once. */
@Injectable()
export class HousekeepingService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly jobs: PeriodicJob[];

  constructor(
    breaker: CircuitBreakerService,
    recovery: RecoveryService,
    tally: OrderTallyRepository,
    stuck: StuckWorkService,
    contradictions: ContradictionService,
    retention: RetentionService,
    clock: Clock,
    settings: Settings,
    logger: Logger,
  ) {
    const every = (sweeps: number, name: string, work: () => Promise<unknown>): PeriodicJob =>
      new PeriodicJob(name, settings.sweepMs * sweeps, logger, work);
    this.jobs = [
      new PeriodicJob('read the database’s clock', CLOCK_MS, logger, () => clock.sync()),
      every(1, 'recover from a move of the database', () => recovery.recoverIfMoved()),
      every(10, 'close idle breakers', () => breaker.closeIdle()),
      every(10, 'fold the tally', () => tally.fold()),
      every(10, 'look for stuck work', () => stuck.check()),
      every(10, 'look for contradicted assumptions', () => contradictions.check()),
      every(60, 'retention', () => retention.run()),
    ];
  }

  onApplicationBootstrap(): void {
    for (const job of this.jobs) job.start();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.stop()));
  }
}
