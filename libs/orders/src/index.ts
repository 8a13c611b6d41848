export { AcceptOrder } from './accept-order.js';
export { RelatedParty } from './dto/common.js';
export { PossibleAction, Preview, Resolution, Statistics, TimelineEntry, TimelinePaging } from './dto/desk.js';
export { Product } from './dto/item.js';
export { ProductOrder, ProductOrderCreate } from './dto/order.js';
export {
  CancelProductOrder,
  CancelProductOrderCreate,
  ChangeProductOrder,
  ChangeProductOrderCreate,
} from './dto/task.js';
export { EditOrder, StaleVersion } from './edit-order.js';
export { EraseOrder } from './erase-order.js';
export { mentions, namesCustomer, type Traces } from './erasure-traces.js';
export { ORDERING_API, withLinks } from './links.js';
export { OrdersModule } from './orders.module.js';
export type { Expander, Expansion, Proposal } from './plan/expander.js';
export { locateItems } from './plan/items.js';
export { OrderPlanner } from './plan/order-planner.js';
export { ReadOrders } from './read-orders.js';
export { keyReused, type Caller, type Created } from './replay.js';
export { RequestTask, type TaskType } from './request-task.js';
export { ResolveOutcome } from './resolve-outcome.js';
export { crashKey } from './store/order-attention.js';
export { OrderFinder } from './store/order-finder.js';
export { OrderStore, type Verdict } from './store/order-store.js';
export type { Entry } from './store/save-order.js';
export { Tally } from './tally.js';
export { whyNot } from './task-rules.js';
export { Timeline } from './timeline.js';
