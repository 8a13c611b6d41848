import { Module, type DynamicModule } from '@nestjs/common';
import { Clock } from './clock.js';
import { Database } from './database.js';
import { JobQueues } from './job-queues.js';
import { Logger } from './logger.js';
import { Metrics } from './metrics.js';
import { Queues } from './queues.js';
import { Rush } from './rush.js';
import { Settings } from './settings.js';
import { Tracing } from './tracing.js';

/** Opened before Nest starts and closed after it has stopped, so that work in flight can always finish. */
export interface Platform {
  settings: Settings;
  logger: Logger;
  database: Database;
  clock: Clock;
  queues: Queues;
  tracing: Tracing;
}

@Module({})
export class PlatformModule {
  static forRoot(platform: Platform): DynamicModule {
    const providers = [
      { provide: Settings, useValue: platform.settings },
      { provide: Logger, useValue: platform.logger },
      { provide: Database, useValue: platform.database },
      { provide: Clock, useValue: platform.clock },
      { provide: Queues, useValue: platform.queues },
      { provide: Tracing, useValue: platform.tracing },
      { provide: Metrics, useValue: new Metrics() },
      JobQueues,
      Rush,
    ];
    return { module: PlatformModule, global: true, providers, exports: providers };
  }
}
