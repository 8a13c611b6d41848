import type { OrderContent, OrderType, ProductReport, Report, Statement } from '#model';

/** What an adapter reads from a provider's notification. */
export type ParsedNotification = { eventId?: string; eventType?: string } & (
  | {
      about: 'order';
      /** The provider's event time, in milliseconds. */
      at: number | undefined;
      report: Report;
      /** Set if the provider itself opened this order. */
      opened?: OpenedOrder;
    }
  | { about: 'product'; at: number | undefined; product: ProductReport }
  /** An unknown event type or state, or not a notification at all. It is stored and changes nothing. */
  | { about: 'unknown'; problem: Statement; providerOrderId?: string }
);

/** An order that the provider opened, such as for a customer who leaves us. Its items come from `report.items`. */
export interface OpenedOrder {
  orderType: OrderType;
  content: Omit<OrderContent, 'productOrderItem'>;
}

/** Why an adapter cannot read a notification. Notifications with the same code share one attention item. */
export interface Unreadable extends Statement {
  code: 'noEventType' | 'unknownEventType' | 'noResource' | 'noState' | 'unknownState';
}
