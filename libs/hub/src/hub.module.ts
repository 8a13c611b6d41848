import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { InventoryModule } from '#inventory';
import { OrdersModule } from '#orders';
import { CallbackService } from './callback.service.js';
import { DeliveryLogService } from './delivery-log.service.js';
import { DeliveryEntity } from './delivery.entity.js';
import { DeliveryProcessor } from './delivery.processor.js';
import { DeliveryRepository } from './delivery.repository.js';
import { EventDeliveryService } from './event-delivery.service.js';
import { EventSourceService } from './event-source.service.js';
import { SubscriberHealthService } from './subscriber-health.service.js';
import { SubscriptionEntity } from './subscription.entity.js';
import { SubscriptionRepository } from './subscription.repository.js';
import { SubscriptionService } from './subscription.service.js';

export const HUB_ENTITIES = [DeliveryEntity, SubscriptionEntity];

const EXPORTED = [DeliveryLogService, DeliveryProcessor, DeliveryRepository, SubscriptionService];

@Module({
  imports: [AttentionModule, InventoryModule, OrdersModule],
  providers: [
    ...EXPORTED,
    CallbackService,
    EventDeliveryService,
    EventSourceService,
    SubscriberHealthService,
    SubscriptionRepository,
  ],
  exports: EXPORTED,
})
export class HubModule {}
