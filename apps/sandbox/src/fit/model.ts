import { DateTime } from 'luxon';
import type { Kit, Order, Step } from '../kit/index.js';
import type { Item, Message, OrderRequest, Party, TaskRequest } from './schemas.js';

export const API_PATH = '/tmf-api/productOrderingManagement/v5';

export type OrderState =
  | 'acknowledged'
  | 'accepted'
  | 'rejected'
  | 'pending'
  | 'inProgress'
  | 'held'
  | 'assessingCancellation'
  | 'cancelled'
  | 'completed'
  | 'closed'
  | 'failed'
  | 'readyForActivation';

export type TaskState = 'acknowledged' | 'inProgress' | 'done' | 'rejected';

/** An order or a task as it goes over the wire. */
export interface Resource<State> {
  [field: string]: unknown;
  id: string;
  href: string;
  state: State;
  stateChangeDate: string;
  stateChangeMessage?: Message[];
  stateChangeHistory?: object[];
}

export interface OrderResource extends Resource<OrderState> {
  category: OrderRequest['category'];
  requestedCompletionDate: string;
  expectedCompletionDate?: string;
  productOrderItem: Item[];
  agreement?: OrderRequest['agreement'];
  note?: object[];
  relatedParty?: Party[];
  additionalOrderInformation?: object;
  productOrderRelationship?: OrderRequest['productOrderRelationship'];
  productOrderMilestone?: { [field: string]: unknown; name: string }[];
  productOrderJeopardyAlert?: object[];
}

export type Question = 'date' | 'contact' | 'hardware' | 'approval';

export interface OrderData {
  resource: OrderResource;
  openedBySeller: boolean;
  /** Known once the order is accepted. */
  accessLineId?: string;
  question?: Question;
  /** Where the order stood, and what it had left to do, when the seller took up a task. */
  paused?: { taskId: string; state: OrderState; message?: Message; steps: Step[] };
}

export interface Task {
  orderId: string;
  receivedAt: number;
  request: TaskRequest;
  resource: Resource<TaskState>;
  /** Set when the task could not be taken up as it arrived. */
  refusal?: Message;
}

export type Seller = Kit<OrderData>;
export type FitOrder = Order<OrderData>;

export function germanTime(time: Date, { days = 0, includeOffset = true } = {}): string {
  const local = DateTime.fromJSDate(time, { zone: 'Europe/Berlin' }).plus({ days });
  return local.toISO({ includeOffset }) ?? time.toISOString();
}
