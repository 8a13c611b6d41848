export { DeliveryLogService } from './delivery-log.service.js';
export { DeliveryProcessor } from './delivery.processor.js';
export { DeliveryRepository } from './delivery.repository.js';
export {
  Delivery,
  DeliveryFilter,
  EventSubscription,
  EventSubscriptionInput,
  Replayed,
  ReplayRequest,
} from './hub.dto.js';
export { HUB_ENTITIES, HubModule } from './hub.module.js';
export { SubscriptionService } from './subscription.service.js';
