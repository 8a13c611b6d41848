export { Breaker } from './breaker.js';
export * from './dispatch.module.js';
export * from './dispatcher.js';
export type { DueCommands } from './due-command.js';
export * from './provider-desk.js';
export * from './provider-state.entity.js';
export * from './provider.dto.js';
export * from './reconciler.js';
export * from './stuck-work.js';
