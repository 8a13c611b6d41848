export { Batcher } from './database/batcher.js';
export { Clock } from './database/clock.js';
export { columnsOf, type Columns, type RowOf } from './database/columns.js';
export { Database, isOutage, type Queryable, type Transaction } from './database/database.js';
export { InstallationRepository } from './database/installation.repository.js';
export { migrate, pendingMigrations } from './database/migrate.js';
export { loadEnv } from './env-file.js';
export { fingerprint, sha256 } from './hash.js';
export { newId } from './ids.js';
export { codeOf, Logger, messageOf } from './logger.js';
export { Metrics } from './metrics.js';
export { PeriodicJob } from './periodic-job.js';
export { PLATFORM_ENTITIES, PlatformModule, type Platform } from './platform.module.js';
export { BurstThrottle } from './queue/burst-throttle.js';
export { JobQueueFactory } from './queue/job-queue.factory.js';
export { JobQueue, type QueuedJob } from './queue/job-queue.js';
export { QueueBackend } from './queue/queue-backend.js';
export {
  badSettings,
  readSettings,
  ROLES,
  Settings,
  SettingsReader,
  StartError,
  type ApiKey,
  type Env,
  type Role,
} from './settings.js';
export { backoff, retryAfterOf, within } from './timing.js';
export { Tracing } from './tracing.js';
export { readYamlFile, type Flaw } from './yaml-file.js';
