import type {
  AddressForms,
  Fault,
  JsonObject,
  Locale,
  OrderContent,
  OrderItem,
  OrderState,
  OrderType,
  ProductReport,
  Question,
  Ref,
  Refusal,
  Report,
  Task,
  TaskContent,
  TaskEffect,
  TaskKind,
  TaskState,
  Warning,
} from '#model';
import type { Forms } from './form-fields.js';

// The contract between the gateway and an adapter. `test/contract-suite.ts` holds every adapter to it.

/** One way of speaking TMF622. A provider is a configured account on a dialect. */
export interface Dialect extends Locale {
  name: string;
  title: string;
  /** What these cannot mend stays as it was written, for `validate` to refuse. */
  address: AddressForms;
  orderTypes: readonly OrderType[];
  taskKinds: readonly TaskKind[];
  /** Its own settings, by name without the provider's prefix. */
  settings: Readonly<Record<string, SettingRule>>;
  /** Set when the provider takes OAuth client credentials and nothing else. */
  oauthScope?: string;
  /**
   * The attributes that reach the provider, as dotted paths without list indexes
   * (`productOrderItem.product.place.id`). A path covers all below it. The CRM is warned of every other attribute;
   * what is dropped only sometimes is for `validate` to warn of.
   */
  carries: { order: readonly string[] } & Partial<Record<TaskKind, readonly string[]>>;
  /** The codes of its rules beyond `GENERAL_CODES`, so that a misspelt one in an adjustments file is found. */
  ruleCodes?: readonly string[];
  /** How it wants an order on an installed line built, when the CRM names only the product. */
  lines: LineRules;
  /** What the console asks a person for. */
  forms: Forms;
  /** Bodies for the API's documentation, without `provider`. The first order is a new line. */
  examples: Record<'order' | 'cancel' | 'change', readonly Example[]>;
  /** A notification as the provider's document has it, on which `check` tries an `incoming` adjustment. */
  exampleNotification?: JsonObject;
  /** Whether a 401 says that the token has run out. Every 401 does unless this is given. */
  isTokenExpired?(reply: ProviderReply): boolean;
  /** For a reply that does not mean what its status usually does, such as a refusal in a 200. Nothing for any other. */
  failureOf?(reply: ProviderReply): FailureKind | undefined;
  adapter: (settings: AdapterSettings) => Adapter;
}

export interface LineRules {
  /** Only the items that change, or also the `path` to each from the line's root, as `noChange`. */
  change: 'changed' | 'path';
  /** Every product of the line, or its root alone. */
  terminate: 'all' | 'root';
  /** Characteristics whose value is another name for a line. They go with its id. */
  identifiedBy?: readonly string[];
  /** Characteristics and agreements whose value stands for a line in a termination that names no product. */
  referencedBy?: readonly string[];
  /** An id as the provider spells it, where its letter case does not count. */
  spellId?(id: string): string;
  /** It finds a part of a line by its offering, so the part's id need not be known. */
  findsPartsByOffering?: boolean;
  /** The roles of a line's first order that go with later ones. The rest belong to the installation. */
  lastingRoles: readonly string[];
  /** Those of an order's agreements under which later orders on its line must go. */
  lastingAgreements?(content: Pick<OrderContent, 'agreement' | 'providerOptions'>): Ref[];
  /** The `name` of such an agreement, where the provider tells agreements apart by it. */
  agreementName?: string;
}

/** An account's `BASE_URL` and the dialect's own settings, by name without the provider's prefix. */
export type AdapterSettings = Readonly<Record<string, string | undefined>>;

/** `notTaken` and `misconfigured` are sent again, so they promise that the provider did nothing. */
export type FailureKind = 'refused' | 'notTaken' | 'misconfigured' | 'unknown';

export interface Example {
  summary: string;
  body: JsonObject;
}

export interface SettingRule {
  required: boolean;
  format?: 'url';
  maxLength?: number;
}

/** Pure functions: the transport does all I/O. Readers never throw, whatever they are given. */
export interface Adapter {
  /** The provider's own rules. Paths point into `order.content`. It must bear blanks where a fault was found earlier. */
  validate(order: OutgoingOrder): Findings;
  /** The agreement under which an order goes unless it names another. */
  configuredAgreement?: Ref;
  /** An item's id on the wire, where the provider cannot take ours. */
  wireItemId?(item: OrderItem, index: number): string;
  /** The provider's ids of the orders that this one names, and whose `followUpOrder` it thereby answers. */
  earlierOrders?(order: OutgoingOrder): string[];
  submit: (order: OutgoingOrder, now: Date) => ProviderRequest;
  /** Reads an order as the provider shows it: a 2xx to `submit`, or a look-up. Nothing if it has no id. */
  readOrder(body: unknown, headers?: ProviderReply['headers']): Report | undefined;
  /** The provider's code and text in a 4xx or 5xx. */
  readError(reply: ProviderReply): Refusal;
  /** `listener` is the last path segment of `/listener/{event}`, if the provider used one. */
  readNotification(body: unknown, listener?: string): ParsedNotification;
  tasks: TaskOperations;
  lookup?: Lookup;
  hub?: HubOperations;
  inventory?: InventoryOperations;
  /** For `check`: a GET of a path that exists, under each configured base URL other than `BASE_URL`. It may be refused. */
  probes?: ProviderRequest[];
}

/** An order in the provider's terms: a flat list of items, each with its offering in `productOffering`. */
export interface OutgoingOrder {
  /** The reference that the provider sees. */
  id: string;
  orderType: OrderType;
  content: OrderContent;
  /** The ids of the `modify` items whose offering is the one that the inventory has for their product. */
  keptOfferings?: string[];
}

/** An order that tasks act on. */
export interface PlacedOrder extends OutgoingOrder {
  origin: 'crm' | 'provider';
  /** Always set by the time a task's request is built. */
  providerOrderId?: string;
  /** Where the order stands, leaving any cancellation aside. */
  state: OrderState;
  /** The provider's own word for that, once it has said one. */
  word?: string;
  /** Every item that the provider holds, its own additions too, under its id on the wire. */
  items: (OrderItem & { state: OrderState })[];
  /** Questions that no task is answering yet. */
  questions: Question[];
  /** Another task's answer to a question is on its way. */
  isBeingAnswered?: boolean;
  milestones: NonNullable<Report['milestones']>;
  memo: JsonObject;
  /** The other tasks that the provider has taken and not yet ended. */
  tasksAtProvider: { kind: TaskKind; state: TaskState }[];
}

export interface OutgoingTask extends Pick<Task, 'id' | 'kind' | 'providerTaskId'> {
  /** Ids of existing items are the ones on the wire. */
  content: TaskContent;
  /** The question that it answers. */
  question?: Question;
  /** An earlier attempt may have arrived. */
  uncertain: boolean;
}

export interface TaskOperations {
  /** Faults in the task's content, whatever the moment. Paths point into `task.content`. */
  validate(task: OutgoingTask, order: PlacedOrder): Findings;
  /**
   * Why this is the wrong moment, as a sentence for the CRM. Asked when the task is made, and again before it leaves
   * (then `order.questions` holds the task's own question again, if that is still open). Finished orders are the
   * adapter's to refuse too.
   */
  whyNot(kind: TaskKind, order: PlacedOrder): string | undefined;
  /** True while the provider cannot take the task yet, but will. */
  mustWait?(kind: TaskKind, order: PlacedOrder): boolean;
  request: (task: OutgoingTask, order: PlacedOrder, now: Date) => ProviderRequest;
  /** What the order shows once this request is granted: only what the provider gets, on the items that it gets it for. */
  effect?(task: OutgoingTask, order: PlacedOrder): TaskEffect;
  /**
   * Reads a 2xx, or a status in `request.expects`. `report.task` says how the task stands. With `next`, that request
   * follows at once and its reply comes here too. Nothing if the reply cannot be read.
   */
  readReply(task: OutgoingTask, order: PlacedOrder, reply: ProviderReply, now: Date): TaskReply | undefined;
}

export type TaskReply =
  /** `decisive`: the order's state in it counts even if a notification came while the request was out. */
  { report: Report; decisive?: boolean } | { next: ProviderRequest };

export interface Lookup {
  /** Whether the provider documents the filter on our reference, so that an empty list proves absence. */
  filterIsDocumented: boolean;
  orderById: (providerOrderId: string) => ProviderRequest;
  /** The reply is a list of orders, each for `readOrder`, or the request has `rows`. */
  ordersByReference: (reference: string) => ProviderRequest;
  /** For a provider that opens orders itself, to find one whose notifications were lost. */
  openedOrders?: {
    /** The reply is a list of orders. It may hold ours too. */
    page: (offset: number, limit: number) => ProviderRequest;
    /** Nothing unless the provider opened this one. */
    read(row: unknown): { report: Report; opened: OpenedOrder } | undefined;
  };
  tasks?: {
    byId: (task: OutgoingTask, providerTaskId: string) => ProviderRequest;
    /** The reply is a list of tasks of the same type as `kind`. */
    byReference: (kind: TaskKind, reference: string) => ProviderRequest;
    /** Reads one task into `report.task` and `report.providerOrderId`. */
    read(kind: TaskKind, body: unknown): Report | undefined;
  };
}

/** For a provider that must be told where to send its notifications. */
export interface HubOperations {
  register: (callback: string) => ProviderRequest;
  readId(reply: ProviderReply): string | undefined;
  unregister: (id: string) => ProviderRequest;
}

export type ProductQuery = { productId: string } | { key: 'linkId' | 'remoteId'; value: string; consent: boolean };

export interface InventoryOperations {
  request: (query: ProductQuery) => ProviderRequest;
  /** Nothing if the body is neither a product nor a list of them. */
  read(body: unknown): ProductReport[] | undefined;
}

export interface ProviderRequest {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** With its query string, already encoded. */
  path: string;
  /** The setting that holds the base URL, when it is not `BASE_URL`. */
  base?: string;
  /** `Accept` and, with a body, `Content-Type` default to JSON. */
  headers?: Record<string, string>;
  body?: unknown;
  /** Statuses beyond 2xx that the adapter reads itself. */
  expects?: number[];
  /** Sending it twice does no harm, so an unknown outcome is simply tried again. */
  repeatable?: boolean;
  /**
   * For a look-up whose reply is not a bare list: takes the rows out of it. An empty list can prove absence, so give
   * nothing for a reply that does not plainly hold one.
   */
  rows?(reply: ProviderReply): unknown[] | undefined;
}

export interface ProviderReply {
  status: number;
  /** Names in lower case. */
  headers: Readonly<Record<string, string | undefined>>;
  /** Parsed JSON, else the text. */
  body: unknown;
  /** The body as it came, where an adjustment has changed it. */
  raw?: unknown;
}

export interface Findings {
  faults: Fault[];
  warnings: Warning[];
}

export interface OpenedOrder {
  orderType: OrderType;
  content: Omit<OrderContent, 'productOrderItem'>;
}

export type ParsedNotification = { eventId?: string; eventType?: string } & (
  | {
      about: 'order';
      /** The provider's event time, in milliseconds. */
      at: number | undefined;
      report: Report;
      /** Set when the provider itself opened this order. Its items come from `report.items`. */
      opened?: OpenedOrder;
    }
  | { about: 'product'; at: number | undefined; product: ProductReport }
  /** An unknown event type or state, or not a notification at all. It changes nothing. */
  | { about: 'unknown'; problem: string; providerOrderId?: string }
);
