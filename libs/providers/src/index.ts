export { readAccounts, type Account } from './accounts.js';
export { checkAccount, harmlessRead } from './check-account.js';
export { outgoingOrder, outgoingTask, placedOrder } from './outgoing.js';
export { Provider, Providers } from './provider.js';
export { ProvidersModule } from './providers.module.js';
export { concernsAccount, refusesCredentials, type Outcome } from './transport/outcome.js';
export type { Limits } from './transport/transport.js';
