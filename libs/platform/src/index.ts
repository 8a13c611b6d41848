export { Batcher } from './batcher.js';
export { Clock } from './clock.js';
export { Database, isOutage, type Sql, type Transaction } from './database.js';
export { loadEnv } from './env-file.js';
export { fingerprint, sha256 } from './hash.js';
export { newId } from './ids.js';
export { JobQueue, type QueuedJob } from './job-queue.js';
export { JobQueues } from './job-queues.js';
export { codeOf, Logger, messageOf } from './logger.js';
export { Metrics } from './metrics.js';
export { migrate, pendingMigrations } from './migrate.js';
export { PlatformModule, type Platform } from './platform.module.js';
export { Queues } from './queues.js';
export { Rush } from './rush.js';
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
export { Ticker } from './ticker.js';
export { backoff, within } from './timing.js';
export { Tracing } from './tracing.js';
