export { AdoptionService } from './placing/adoption.service.js';
export { CommandQueue, type CommandJob } from './storing/command.queue.js';
export { CreateOrderService } from './placing/create-order.service.js';
export { Adoption } from './placing/adoption.dto.js';
export { PossibleAction, WhyNot } from './placing/possible-action.dto.js';
export { Preview } from './placing/preview.dto.js';
export { Resolution, RESOLUTIONS } from './resolving/resolution.dto.js';
export { Lateness, Rejections, Statistics } from './reading/statistics.dto.js';
export { Har } from './reading/har.dto.js';
export { TimelineEntry, TimelinePaging } from './reading/timeline.dto.js';
export { keyReused, type Caller, type Created } from './placing/idempotency.js';
export { ORDERING_API, presented } from './reading/presented.js';
export { NotificationsPort, type NotificationSummary } from './storing/notifications.port.js';
export { decision, DECISION_CODES } from './storing/decisions.js';
export { LineChanged } from './storing/product-claim.service.js';
export { crashKey } from './storing/order-attention.service.js';
export { OrderQueryService } from './reading/order-query.service.js';
export { noSuchOrder, OrderStore, type OrderChange } from './storing/order.store.js';
export { ORDER_ENTITIES, OrdersModule } from './orders.module.js';
export { CorrectedLineService } from './patching/corrected-line.service.js';
export { PatchOrderService, StaleVersion } from './patching/patch-order.service.js';
export {
  CommandRepository,
  type CommandRow,
  type DueFilter,
  type SendBacklog,
} from './repositories/command.repository.js';
export {
  EVENT_INDEX,
  OrderEventRepository,
  type EventFacts,
  type StoredEvent,
} from './repositories/order-event.repository.js';
export { OrderMatchRepository } from './repositories/order-match.repository.js';
export type { NewTimelineEntry, OrderWrite } from './repositories/order-save.sql.js';
export { OrderTallyRepository } from './repositories/order-tally.repository.js';
export { OpenWorkRepository } from './repositories/open-work.repository.js';
export { OrderRepository } from './repositories/order.repository.js';
export { possibleResolutions } from './resolving/resolution-rules.js';
export { TimelineRepository, type StoryRow } from './repositories/timeline.repository.js';
export { ResolutionService } from './resolving/resolution.service.js';
export { LiftedDoubts, LosslessMove } from './resolving/lossless-move.dto.js';
export { RecoveryService, type Recovered } from './resolving/recovery.service.js';
export { SharedChangeService } from './storing/shared-change.service.js';
export { StatisticsService } from './reading/statistics.service.js';
export { TaskService } from './placing/task.service.js';
export { TimelineService } from './reading/timeline.service.js';
export { WrongLinkService } from './resolving/wrong-link.service.js';
