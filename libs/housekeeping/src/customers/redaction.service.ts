import { Injectable } from '@nestjs/common';
import { DeliveryRepository } from '#hub';
import { NotificationErasureService } from '#intake';
import { identifiersOf, mentions, type Order, type Party } from '#model';
import { OrderEventRepository, OrderStore, TimelineRepository } from '#orders';
import type { Transaction } from '#platform';
import { customersOn } from './whose.js';

/** Takes a customer out of an order that is now somebody else's, and that stays. */
@Injectable()
export class RedactionService {
  constructor(
    private readonly store: OrderStore,
    private readonly events: OrderEventRepository,
    private readonly timeline: TimelineRepository,
    private readonly deliveries: DeliveryRepository,
    private readonly notifications: NotificationErasureService,
  ) {}

  /** The order must be locked. An event, request or notification that names the customer keeps only its summary. */
  async redact(transaction: Transaction, order: Order, known: Party[], actor: string): Promise<void> {
    await this.store.save(transaction, order, { updates: [{ type: 'customerErased', known }], actor });
    const person = identifiersOf(known, customersOn(order));
    const isPersonal = (text: string): boolean => mentions(text, person);
    const events = await this.events.findMatching(transaction, order.id, isPersonal);
    await this.events.moveToTimeline(transaction, events);
    await this.deliveries.deleteOfEvents(
      transaction,
      events.map(({ orderId, seq }) => ({ orderId, eventSeq: seq })),
    );
    await this.timeline.eraseMatching(transaction, order.id, isPersonal);
    await this.notifications.eraseBodies(transaction, order.id, isPersonal);
  }
}
