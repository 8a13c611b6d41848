export { CircuitBreakerService } from './circuit-breaker.service.js';
export { CommandProcessor } from './command.processor.js';
export { DispatchModule } from './dispatch.module.js';
export { DueCommandService } from './due-command.service.js';
export { ProviderStatus } from './provider-status.dto.js';
export { ProviderStatusService } from './provider-status.service.js';
export { ReconcileService } from './reconcile.service.js';
