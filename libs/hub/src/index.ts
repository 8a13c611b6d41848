export { Courier } from './courier.js';
export { DeliveryLog } from './delivery-log.js';
export {
  Delivery,
  DeliveryFilter,
  EventSubscription,
  EventSubscriptionInput,
  Replayed,
  ReplayRequest,
} from './hub.dto.js';
export { HubModule } from './hub.module.js';
export { StoredSubscription } from './subscription.entity.js';
export { Subscriptions } from './subscriptions.js';
