export { claim, claimants } from './claims.js';
export { EmbeddedPostgresError } from './errors.js';
export { type EmbeddedPostgres, startEmbeddedPostgres, stopOrphanedPostgres } from './start.js';
