export { ENVIRONMENTS, readAccounts, settingsPrefix, type Account } from './accounts.js';
export { adjustIncoming } from './adjustments/adjust-bodies.js';
export { NO_ADJUSTMENTS, readAdjustments } from './adjustments/adjustments-file.js';
export { AdjustmentSlow, evaluateQuickly, type Evaluate, AdjustmentFailed } from './adjustments/evaluate.js';
export { AssumptionStatus, NewAnswer } from './assumptions/assumption.dto.js';
export { AssumptionRepository } from './assumptions/assumption.repository.js';
export { AssumptionService } from './assumptions/assumption.service.js';
export { FindingService } from './assumptions/finding.service.js';
export { checkAccount, harmlessRead } from './check-account.js';
export type { AdjustedCall, Call } from './executor/call.js';
export type { Turn } from './executor/executor.js';
export { isWithheld, refusesCredentials, type Outcome, type Verdict } from './executor/outcome.js';
export { CircuitRepository, type StoredCircuit } from './health/circuit.repository.js';
export {
  afterFailedProbe,
  assessFailure,
  FAILURES_TO_OPEN,
  laneOf,
  MAX_COOL_DOWN_MS,
  nextFailure,
  wantsProbe,
  type Circuit,
  type FailedRequest,
  type Lane,
} from './health/circuit.js';
export { ProviderStateRepository, type HubState, type ListingState } from './health/provider-state.repository.js';
export { outgoingOrder, outgoingTask, placedOrder, sendingCall } from './outgoing.js';
export { Provider, Providers } from './provider.js';
export { PROVIDER_ENTITIES, ProvidersModule } from './providers.module.js';
export { UnmappedAttribute } from './unmapped/unmapped.dto.js';
export { UnmappedRepository } from './unmapped/unmapped.repository.js';
export { UnmappedService } from './unmapped/unmapped.service.js';
