import type {
  JsonObject,
  OrderContent,
  OrderItem,
  OrderState,
  OrderType,
  Product,
  Question,
  Report,
  Task,
  TaskContent,
  TaskKind,
  TaskState,
} from '#model';

// Orders and tasks as the gateway hands them to an adapter.

/** An order in the provider's terms: a flat list of items, each with its offering in `productOffering`. */
export interface OutgoingOrder {
  /** Our order id, which the provider is sent as our reference. */
  id: string;
  orderType: OrderType;
  content: OrderContent;
  /** The ids of the `modify` items that leave their product on the offering that it already has. */
  keptOfferings?: string[];
  /** Only when an order is first checked: the live products of the line that it acts on, if the inventory has that. */
  installed?: Product[];
}

/** An order that a task acts on, with what the provider has reported of it so far. */
export interface PlacedOrder extends OutgoingOrder {
  origin: 'crm' | 'provider';
  /** Always set by the time a task's request is built. */
  providerOrderId?: string;
  /** The order's state as if no cancellation were under way. */
  state: OrderState;
  /** The provider's own name for that state, once it has reported one. */
  word?: string;
  /** Every item that the provider holds, including those that it added, each with the id that the provider knows. */
  items: (OrderItem & { state: OrderState })[];
  /** The provider's open questions that no task is answering yet. */
  questions: Question[];
  /** Another open task answers one of the provider's questions. */
  isBeingAnswered?: boolean;
  milestones: NonNullable<Report['milestones']>;
  /** What the adapter stored through `Report.memo`. */
  memo: JsonObject;
  /** The order's other tasks that the provider has taken and not yet ended. */
  tasksAtProvider: { kind: TaskKind; state: TaskState }[];
}

export interface OutgoingTask extends Pick<Task, 'id' | 'kind' | 'providerTaskId'> {
  /** An existing item appears here under the id that the provider knows, not the CRM's id. */
  content: TaskContent;
  /** The provider's question that the task answers. */
  question?: Question;
  /** An earlier attempt to send this task may have reached the provider. */
  uncertain: boolean;
}
