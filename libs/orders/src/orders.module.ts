import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { AcceptOrder } from './accept-order.js';
import { EditOrder } from './edit-order.js';
import { EraseOrder } from './erase-order.js';
import { OrderPlanner } from './plan/order-planner.js';
import { ReadOrders } from './read-orders.js';
import { RequestTask } from './request-task.js';
import { ResolveOutcome } from './resolve-outcome.js';
import { FollowUps } from './store/follow-ups.js';
import { OrderFinder } from './store/order-finder.js';
import { OrderStore } from './store/order-store.js';
import { ProductClaims } from './store/product-claims.js';
import { Tally } from './tally.js';
import { Timeline } from './timeline.js';

const SERVICES = [
  AcceptOrder,
  EditOrder,
  EraseOrder,
  OrderFinder,
  OrderPlanner,
  OrderStore,
  ReadOrders,
  RequestTask,
  ResolveOutcome,
  Tally,
  Timeline,
];

@Module({ imports: [AttentionModule], providers: [...SERVICES, FollowUps, ProductClaims], exports: SERVICES })
export class OrdersModule {}
