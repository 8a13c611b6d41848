import type { StoredWarning } from '../common/errors.js';
import { confirmed, queued } from '../sending/sending.js';
import type { OrderContent, OrderType, Party, Product, Ref } from './content.js';
import type { Progress } from './progress.js';

/** Everything the gateway knows of one order. What the CRM reads is derived from it: see `viewOrder`. */
export interface Order {
  id: string;
  provider: string;
  /** Who opened the order. A provider opens one when a customer leaves us, for example. */
  origin: 'crm' | 'provider';
  orderDate: string;
  plan: Plan;
  progress: Progress;
}

/** What was ordered. Once the order has left, only what does not go to the provider can be patched. */
export interface Plan {
  orderType: OrderType;
  /** The order as the CRM wrote it. */
  content: OrderContent;
  /** The order in the provider's terms, if that differs: with offers expanded, and installed products filled in. */
  expanded?: OrderContent;
  /**
   * For each item that is sent, in sequence: its id on the wire, and the id of the CRM's item that it came from.
   * `productId` is the line's root, for an item that names its line only by a line id or a contract number.
   */
  links: ({ wireId: string; itemId: string; productId?: string } & OfferPart)[];
  /** For each CRM item that the gateway expanded: the line that it acts on, and the offer that the line will be on. */
  lines?: { itemId: string; rootId?: string; offer?: { id: string; values: OfferValues } }[];
  /** The offer's lead time, from which the gateway picks a `requestedCompletionDate` if the CRM gives none. */
  leadDays?: number;
  /** The provider's ids of the earlier orders that this one refers to. */
  follows?: string[];
  /** The ids of the sent items that modify an installed product and leave it on its present offering. */
  keptOfferings?: string[];
  /** The account's agreement when the order was planned. The line keeps it, even if the setting is changed later. */
  configuredAgreement?: Ref;
  /** A hash of the lines that the order names, as they were when it was planned. It is accepted only while that holds. */
  linesSeen?: string;
  /**
   * For each live line that it acts on: the id of the order that built it, or else the time of its import. If that differs
   * when a held order leaves, the provider has given the line's id to another customer meanwhile.
   */
  tenancies?: string[];
  /** Set if the order was placed outside the gateway. `reference` is the buyer's reference that the provider holds. */
  adopted?: { reference?: string };
  /** Further names of the installed products that the order acts on, such as a line id, and the names of their lines' roots. */
  otherProducts?: string[];
  /** The customer and address of the lines that the order acts on, so that a search for that customer finds it. */
  onLine?: Pick<Product, 'relatedParty' | 'place'>;
  /** The customers that patches have replaced or corrected, so that they can still be erased. */
  formerCustomers?: Party[];
  warning: StoredWarning[];
}

/** What a sent item is in the offer that it was built from. */
export interface OfferPart {
  /** The id of the offer's item. */
  catalogItem?: string;
  /** It is a task, and leaves no product on the line. */
  isOneOff?: boolean;
}

/** An offer's parameters and options, by name. */
export type OfferValues = Record<string, string | boolean>;

export function newOrder(order: Omit<Order, 'progress'>): Order {
  const sending = order.origin === 'crm' ? queued() : confirmed();
  return { ...order, progress: { sending, tasks: [], concerns: [], clock: 0, notifications: 0, status: {} } };
}

/** The order in the provider's terms. */
export function sentContent(plan: Plan): OrderContent {
  return plan.expanded ?? plan.content;
}

/** False only while the order is queued and no attempt can have reached the provider. Until then it can be edited freely. */
export function mayHaveBeenSent({ progress: { sending } }: Order): boolean {
  return sending.status !== 'queued' || sending.uncertain;
}

/** The ids of the installed products that an order acts on. */
export function productsOf({ plan }: Order): string[] {
  const named = sentContent(plan).productOrderItem.flatMap(({ product }) => product?.id ?? []);
  const roots = (plan.lines ?? []).flatMap(({ rootId }) => rootId ?? []);
  return [...new Set([...named, ...roots, ...(plan.otherProducts ?? [])])].sort();
}
