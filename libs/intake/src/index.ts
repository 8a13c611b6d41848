export { INTAKE_ENTITIES, IntakeModule } from './intake.module.js';
export { NotificationErasureService } from './notification-erasure.service.js';
export { BulkReplay, Notification, NotificationFilter, ReplayQueued } from './notification.dto.js';
export { NotificationProcessor } from './notification.processor.js';
export { NotificationRepository } from './notification.repository.js';
export { NotificationService } from './notification.service.js';
export { OrderNotificationsService } from './order-notifications.service.js';
export { WebhookService } from './webhook.service.js';
