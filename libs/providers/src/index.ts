export { readAccounts, settingsPrefix, type Account } from './accounts.js';
export { adjustAdapter } from './adjustments/adjust-adapter.js';
export { adjustIncoming, adjustOutgoing } from './adjustments/adjust-bodies.js';
export { NO_ADJUSTMENTS, readAdjustments } from './adjustments/adjustments-file.js';
export { AdjustmentFailed } from './adjustments/evaluate.js';
export { checkAccount, harmlessRead } from './check-account.js';
export { CircuitRepository, type StoredCircuit } from './health/circuit.repository.js';
export {
  afterFailedProbe,
  assessFailure,
  FAILURES_TO_OPEN,
  MAX_COOL_DOWN_MS,
  nextFailure,
  wantsProbe,
  type Circuit,
  type FailedRequest,
  type Lane,
} from './health/circuit.js';
export { ProviderStateRepository, type HubState } from './health/provider-state.repository.js';
export { outgoingOrder, outgoingTask, placedOrder } from './outgoing.js';
export { Provider, Providers } from './provider.js';
export { PROVIDER_ENTITIES, ProvidersModule } from './providers.module.js';
export { refusesCredentials, type Outcome } from './transport/outcome.js';
export { Transport, type SendLimits } from './transport/transport.js';
export { UnmappedAttribute } from './unmapped/unmapped.dto.js';
export { UnmappedRepository } from './unmapped/unmapped.repository.js';
export { UnmappedService } from './unmapped/unmapped.service.js';
