import { Module, type DynamicModule } from '@nestjs/common';
import { Clock } from './database/clock.js';
import { Database } from './database/database.js';
import { InstallationEntity } from './database/installation.entity.js';
import { InstallationRepository } from './database/installation.repository.js';
import { Logger } from './logger.js';
import { Metrics } from './metrics.js';
import { JobQueueFactory } from './queue/job-queue.factory.js';
import { QueueBackend } from './queue/queue-backend.js';
import { Settings } from './settings/settings.js';
import { ShutdownService } from './shutdown.service.js';
import { Tracing } from './tracing.js';

/** Opened before Nest starts and closed after it has stopped, so that work in flight can always finish. */
export interface Platform {
  settings: Settings;
  logger: Logger;
  database: Database;
  clock: Clock;
  queues: QueueBackend;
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
      { provide: QueueBackend, useValue: platform.queues },
      { provide: Tracing, useValue: platform.tracing },
      { provide: Metrics, useValue: new Metrics() },
      InstallationRepository,
      JobQueueFactory,
      ShutdownService,
    ];
    return { module: PlatformModule, global: true, providers, exports: providers };
  }
}

export const PLATFORM_ENTITIES = [InstallationEntity];
