import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { readBody } from '#input';
import { LineEventRepository } from '#inventory';
import { InvalidInput } from '#model';
import { OrderEventRepository } from '#orders';
import { Database } from '#platform';
import type { Page } from '#query';
import { attentionKeys } from './attention-keys.js';
import { DeliveryRepository } from './delivery.repository.js';
import { EventSourceService, lineKeys, orderKeys } from './event-source.service.js';
import { ReplayRequest, type Delivery, type DeliveryFilter, type Replayed } from './hub.dto.js';
import { SubscriptionRepository } from './subscription.repository.js';
import { noSuchSubscription } from './subscription.service.js';

/** What was delivered to whom, and delivering it again. */
@Injectable()
export class DeliveryLogService {
  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly deliveries: DeliveryRepository,
    private readonly events: EventSourceService,
    private readonly orderEvents: OrderEventRepository,
    private readonly lineEvents: LineEventRepository,
    private readonly attention: AttentionService,
    private readonly database: Database,
  ) {}

  async list(subscriptionId: string, filter: DeliveryFilter): Promise<Page<Delivery>> {
    const { api } = (await this.subscriptions.find(subscriptionId)) ?? noSuchSubscription();
    const { offset, limit, count, ...wanted } = filter;
    const { rows: deliveries, ...total } = await this.deliveries.page({ ...wanted, subscriptionId }, filter);
    const events = await this.events.findHeads(api, deliveries);
    const rows = deliveries.flatMap(({ id, orderId, eventSeq, status, attempts, triedAt, problem }) => {
      const event = events.get(eventSeq);
      if (!event) return [];
      return {
        id,
        eventId: event.id,
        eventType: event.type,
        orderId,
        status,
        attempts,
        eventTime: event.at.toISOString(),
        triedAt: triedAt?.toISOString(),
        problem: problem ?? undefined,
      };
    });
    return { rows, ...total };
  }

  /** An event that a subscriber is still waiting for stays until it has been delivered or given up. */
  expireEvents(olderThanDays: number, most: number): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const ofOrders = await this.deliveries.lockOldEvents(transaction, 'ordering', olderThanDays, most);
      const ofLines = await this.deliveries.lockOldEvents(transaction, 'inventory', olderThanDays, most);
      if (ofOrders.length + ofLines.length === 0) return;
      await this.orderEvents.moveToTimeline(transaction, orderKeys(ofOrders));
      await this.lineEvents.delete(transaction, lineKeys(ofLines));
      await this.deliveries.deleteOfEvents(transaction, [...ofOrders, ...ofLines]);
    });
  }

  /** For when the subscriber has been mended: its waiting deliveries are tried at once, whatever their back-off. */
  retry(subscriptionId: string): Promise<Replayed> {
    return this.database.transaction(async (transaction) => {
      if (!(await this.subscriptions.resetFailures(transaction, subscriptionId))) noSuchSubscription();
      return { queued: await this.deliveries.makeDue(transaction, subscriptionId) };
    });
  }

  /** The events queue behind what is pending, and take the place of any failed deliveries of themselves. */
  replay(subscriptionId: string, body: unknown): Promise<Replayed> {
    const { from, status, deliveryId, deliveryIds } = readBody(ReplayRequest, body);
    const refuse = (path: string, message: string): InvalidInput =>
      new InvalidInput([{ path, code: 'invalidReplay', message }]);
    if ([from, status, deliveryId, deliveryIds].filter(Boolean).length !== 1)
      throw refuse('/from', 'Give one of from, status, deliveryId and deliveryIds.');
    const ids = deliveryId === undefined ? deliveryIds : [deliveryId];

    return this.database.transaction(async (transaction) => {
      if (!(await this.subscriptions.resetFailures(transaction, subscriptionId))) noSuchSubscription();
      const queued = await this.deliveries.replay(transaction, subscriptionId, { from, status, deliveryIds: ids });
      if (ids && queued === 0)
        throw refuse(deliveryIds ? '/deliveryIds' : '/deliveryId', 'This subscription has no such delivery.');
      if (!(await this.deliveries.hasFailed(transaction, subscriptionId)))
        await this.attention.close(transaction, [attentionKeys(subscriptionId).gaveUp]);
      return { queued };
    });
  }
}
