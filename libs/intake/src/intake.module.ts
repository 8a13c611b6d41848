import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { InventoryModule } from '#inventory';
import { OrdersModule } from '#orders';
import { NotificationErasureService } from './notification-erasure.service.js';
import { NotificationResultService } from './notification-result.service.js';
import { NotificationRoutingService } from './notification-routing.service.js';
import { NotificationEntity } from './notification.entity.js';
import { NotificationProcessor } from './notification.processor.js';
import { NotificationQueue } from './notification.queue.js';
import { NotificationRepository } from './notification.repository.js';
import { NotificationService } from './notification.service.js';
import { OrderNotificationsService } from './order-notifications.service.js';
import { WebhookService } from './webhook.service.js';

export const INTAKE_ENTITIES = [NotificationEntity];

const EXPORTED = [
  NotificationErasureService,
  NotificationProcessor,
  NotificationRepository,
  NotificationService,
  OrderNotificationsService,
  WebhookService,
];

@Module({
  imports: [AttentionModule, InventoryModule, OrdersModule],
  providers: [...EXPORTED, NotificationQueue, NotificationResultService, NotificationRoutingService],
  exports: EXPORTED,
})
export class IntakeModule {}
