import type { Fault, OfferPart, OrderContent, Plan, Warning } from '#model';
import type { Provider } from '#providers';

/** An order rewritten in the provider's terms. */
export interface Expansion {
  content: OrderContent;
  /** For each item of `content`, the id of the item that it came from. The first of several stands for the whole. */
  itemIds: string[];
  /** For each item of `content`, the item of an offer that it orders or removes. */
  parts?: (OfferPart | undefined)[];
  /**
   * Takes a pointer into `content` to the field of the original that the caller should mend. Nothing if the caller did
   * not write that part: then a warning about it is dropped, and a fault is put on the items as a whole.
   */
  pointer: (path: string) => string | undefined;
  /** Found while expanding, with pointers into the original. With any fault, the provider's rules are not asked. */
  faults: Fault[];
  warnings: Warning[];
  lines?: Plan['lines'];
  leadDays?: Plan['leadDays'];
}

export interface ExpansionProposal {
  /** The providers that could deliver it. */
  providers: readonly Provider[];
  /** `content` is the same order with its dates and phone numbers settled and its items flat. Never mutate it. */
  expand(content: OrderContent, provider: Provider): Expansion | undefined;
}
