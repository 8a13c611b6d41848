export * from './intake.module.js';
export { Intake } from './intake.js';
export * from './notification-desk.js';
export * from './notification.dto.js';
export { StoredNotification } from './notification.entity.js';
