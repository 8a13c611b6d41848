import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { InventoryModule } from '#inventory';
import { PlanningModule } from '#planning';
import { AdoptionService } from './placing/adoption.service.js';
import { CommandQueue } from './storing/command.queue.js';
import { CorrectedLineService } from './patching/corrected-line.service.js';
import { CreateOrderService } from './placing/create-order.service.js';
import { CommandEntity } from './entities/command.entity.js';
import { ErasedOrderEntity } from './entities/erased-order.entity.js';
import { OpenOrderKeyEntity } from './entities/open-order-key.entity.js';
import { OrderEventEntity } from './entities/order-event.entity.js';
import { OrderSearchEntity } from './entities/order-search.entity.js';
import { OrderTallyEntity } from './entities/order-tally.entity.js';
import { OrderEntity } from './entities/order.entity.js';
import { TaskEntity } from './entities/task.entity.js';
import { TimelineEntryEntity } from './entities/timeline-entry.entity.js';
import { FollowUpService } from './storing/follow-up.service.js';
import { HoldService } from './storing/hold.service.js';
import { LineCustomerService } from './patching/line-customer.service.js';
import { OrderAttentionService } from './storing/order-attention.service.js';
import { OrderQueryService } from './reading/order-query.service.js';
import { OrderStore } from './storing/order.store.js';
import { PatchOrderService } from './patching/patch-order.service.js';
import { ProductClaimService } from './storing/product-claim.service.js';
import { CommandRepository } from './repositories/command.repository.js';
import { OpenOrderKeyRepository } from './repositories/open-order-key.repository.js';
import { OpenWorkRepository } from './repositories/open-work.repository.js';
import { OrderEventRepository } from './repositories/order-event.repository.js';
import { OrderMatchRepository } from './repositories/order-match.repository.js';
import { OrderTallyRepository } from './repositories/order-tally.repository.js';
import { OrderRepository } from './repositories/order.repository.js';
import { TaskRepository } from './repositories/task.repository.js';
import { TimelineRepository } from './repositories/timeline.repository.js';
import { RecoveryService } from './resolving/recovery.service.js';
import { ResolutionService } from './resolving/resolution.service.js';
import { RestoreService } from './resolving/restore.service.js';
import { SharedChangeService } from './storing/shared-change.service.js';
import { SimilarOrderService } from './placing/similar-order.service.js';
import { StatisticsService } from './reading/statistics.service.js';
import { TaskService } from './placing/task.service.js';
import { TimelineService } from './reading/timeline.service.js';
import { WrongLinkService } from './resolving/wrong-link.service.js';

export const ORDER_ENTITIES = [
  CommandEntity,
  ErasedOrderEntity,
  OpenOrderKeyEntity,
  OrderEntity,
  OrderEventEntity,
  OrderSearchEntity,
  OrderTallyEntity,
  TaskEntity,
  TimelineEntryEntity,
];

const USE_CASES = [
  AdoptionService,
  CorrectedLineService,
  CreateOrderService,
  OrderQueryService,
  PatchOrderService,
  RecoveryService,
  ResolutionService,
  RestoreService,
  StatisticsService,
  TaskService,
  TimelineService,
];
const FOR_OTHER_LIBRARIES = [
  CommandQueue,
  CommandRepository,
  OpenWorkRepository,
  OrderEventRepository,
  OrderMatchRepository,
  OrderRepository,
  OrderStore,
  OrderTallyRepository,
  SharedChangeService,
  TimelineRepository,
  WrongLinkService,
];
const INTERNAL = [
  FollowUpService,
  HoldService,
  LineCustomerService,
  OpenOrderKeyRepository,
  OrderAttentionService,
  ProductClaimService,
  SimilarOrderService,
  TaskRepository,
];

/** This module also needs a `NotificationsPort`, which `app.module.ts` provides. */
@Module({
  imports: [AttentionModule, InventoryModule, PlanningModule],
  providers: [...USE_CASES, ...FOR_OTHER_LIBRARIES, ...INTERNAL],
  exports: [...USE_CASES, ...FOR_OTHER_LIBRARIES],
})
export class OrdersModule {}
