import type { OrderContent, OrderItem, Reason, Ref } from '#model';

/** How a provider wants an order on an installed line to be built. A line is a tree of products with one root. */
export interface LineRules {
  /** What a change lists: only the `changed` items, or also the `path` from the root to each, as `noChange` items. */
  change: 'changed' | 'path';
  /** What a termination lists: `all` products of the line, or its `root` alone. */
  terminate: 'all' | 'root';
  /** Characteristics whose value also identifies the line. An order sends them together with the product's id. */
  identifiedBy?: readonly string[];
  /** Characteristics and agreements whose value finds the line when a termination names no product. */
  referencedBy?: readonly string[];
  /** The names, such as a line id or a contract number, by which one of our items means its line beside `product.id`. */
  lineNamesOf?(item: OrderItem, order: OrderContent): string[];
  /** The specifications of devices. A device is never a line, and is changed by swapping it for another. */
  devices?: readonly string[];
  /** The specifications of tasks, such as a technician's visit, which leave no part on the line. */
  oneOffTasks?: readonly string[];
  /** For an order that the provider has refused: the code, among its reasons, which says that the line has already ended. */
  endedCodeIn?(reasons: readonly Reason[], order: OrderContent): string | undefined;
  /** Returns an id as the provider spells it. Implement this if the provider ignores letter case in ids. */
  spellId?(id: string): string;
  /** The provider finds a part of a line by its offering, so we can order on a part whose id we do not know. */
  findsPartsByOffering?: boolean;
  /** The roles whose parties later orders copy from the line's first order. Other roles serve only the installation. */
  lastingRoles: readonly string[];
  /** Picks those of an order's agreements that later orders on the same line must name too. */
  lastingAgreements?(content: Pick<OrderContent, 'agreement' | 'providerOptions'>): Ref[];
  /** The `name` of such an agreement, if the provider tells agreements apart by name. */
  agreementName?: string;
}
