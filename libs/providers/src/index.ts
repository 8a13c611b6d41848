export { type Account, readAccounts } from './accounts.js';
export type * from './contract/dialect.js';
export * from './outgoing.js';
export * from './provider.js';
export * from './providers.module.js';
export type { Outcome } from './transport/outcome.js';
export * from './uncarried.js';
export * from './check-account.js';
export { DIALECTS } from './registry.js';
