export * from './courier.js';
export * from './delivery-log.js';
export * from './hub.dto.js';
export * from './hub.module.js';
export * from './subscription.entity.js';
export { Subscriptions } from './subscriptions.js';
