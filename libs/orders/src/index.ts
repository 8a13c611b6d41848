export { AdoptionService } from './adoption.service.js';
export { CommandQueue, type CommandJob } from './command.queue.js';
export { CreateOrderService } from './create-order.service.js';
export { Adoption } from './dto/adoption.dto.js';
export { PossibleAction } from './dto/possible-action.dto.js';
export { Preview } from './dto/preview.dto.js';
export { Resolution, RESOLUTIONS } from './dto/resolution.dto.js';
export { Lateness, Rejections, Statistics } from './dto/statistics.dto.js';
export { TimelineEntry, TimelinePaging } from './dto/timeline.dto.js';
export { keyReused, type Caller, type Created } from './idempotency.js';
export { ORDERING_API, presented } from './presented.js';
export { NotificationsPort, type NotificationSummary } from './notifications.port.js';
export { crashKey } from './order-attention.service.js';
export { OrderQueryService } from './order-query.service.js';
export { noSuchOrder, OrderStore, type OrderChange } from './order.store.js';
export { ORDER_ENTITIES, OrdersModule } from './orders.module.js';
export { PatchOrderService, StaleVersion } from './patch-order.service.js';
export { ProductClaimService } from './product-claim.service.js';
export { CommandRepository, type CommandRow, type SendBacklog } from './repositories/command.repository.js';
export {
  EVENT_INDEX,
  OrderEventRepository,
  type EventFacts,
  type EventKey,
  type StoredEvent,
} from './repositories/order-event.repository.js';
export { OrderMatchRepository } from './repositories/order-match.repository.js';
export type { NewTimelineEntry, OrderWrite } from './repositories/order-save.sql.js';
export { OrderTallyRepository } from './repositories/order-tally.repository.js';
export { OpenWorkRepository } from './repositories/open-work.repository.js';
export { OrderRepository } from './repositories/order.repository.js';
export { possibleResolutions } from './resolution-rules.js';
export { TimelineRepository, type StoryRow } from './repositories/timeline.repository.js';
export { ResolutionService } from './resolution.service.js';
export { RestoreService, type Recovered } from './restore.service.js';
export { SharedChangeService } from './shared-change.service.js';
export { StatisticsService } from './statistics.service.js';
export { TaskService } from './task.service.js';
export { TimelineService } from './timeline.service.js';
export { WrongLinkService } from './wrong-link.service.js';
