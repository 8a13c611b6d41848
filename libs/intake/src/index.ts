export { IntakeModule } from './intake.module.js';
export { Intake } from './intake.js';
export { NotificationDesk } from './notification-desk.js';
export { BulkReplay, Notification, NotificationFilter, ReplayQueued } from './notification.dto.js';
export { StoredNotification } from './notification.entity.js';
