import { Injectable } from '@nestjs/common';
import { LineEventRepository, presentedProduct } from '#inventory';
import { OrderEventRepository, presented, type StoredEvent } from '#orders';
import { Settings } from '#platform';
import type { EventKey } from './delivery.repository.js';
import type { HubApi } from './subscription.entity.js';

type Head = Pick<StoredEvent, 'id' | 'type' | 'at'>;

/** What a subscriber is sent: TM Forum's envelope, with the resource as it was when the event happened. */
export interface Envelope {
  eventId: string;
  eventTime: string;
  eventType: string;
  correlationId: string;
  /** Rises with each event of one order or line. */
  sequence: number;
  description: string;
  fieldPath?: string;
  event: object;
}

/** Reads the events that deliveries point to: those of orders for the ordering hub, and of lines for the inventory's. */
@Injectable()
export class EventSourceService {
  constructor(
    private readonly orderEvents: OrderEventRepository,
    private readonly lineEvents: LineEventRepository,
    private readonly settings: Settings,
  ) {}

  /** By the events' `seq`. */
  findHeads(api: HubApi, keys: readonly EventKey[]): Promise<Map<string, Head>> {
    return api === 'ordering' ? this.orderEvents.findHeads(orderKeys(keys)) : this.lineEvents.findHeads(lineKeys(keys));
  }

  /** By the events' `seq`. */
  async findEnvelopes(api: HubApi, keys: readonly EventKey[]): Promise<Map<string, Envelope>> {
    const { publicUrl } = this.settings;
    const envelopes = new Map<string, Envelope>();
    if (keys.length === 0) return envelopes;
    if (api === 'ordering') {
      for (const [seq, event] of await this.orderEvents.findMany(orderKeys(keys))) {
        const resource = { [resourceName(event.type)]: presented(publicUrl, event.resource) };
        envelopes.set(seq, envelope(event, event.orderId, resource));
      }
    } else {
      for (const [seq, event] of await this.lineEvents.findMany(lineKeys(keys))) {
        const product = presentedProduct(publicUrl, event.resource);
        envelopes.set(seq, envelope(event, event.resource.id, { product }));
      }
    }
    return envelopes;
  }
}

function envelope(
  { id, seq, at, type, summary, fieldPath }: Head & Pick<StoredEvent, 'seq' | 'summary' | 'fieldPath'>,
  correlationId: string,
  event: object,
): Envelope {
  return {
    eventId: id,
    eventTime: at.toISOString(),
    eventType: type,
    correlationId,
    sequence: Number(seq),
    description: summary,
    fieldPath: fieldPath ?? undefined,
    event,
  };
}

function resourceName(eventType: string): string {
  if (eventType.startsWith('Cancel')) return 'cancelProductOrder';
  return eventType.startsWith('Change') ? 'changeProductOrder' : 'productOrder';
}

export function orderKeys(keys: readonly EventKey[]): { orderId: string; seq: string }[] {
  return keys.map(({ orderId, eventSeq }) => ({ orderId, seq: eventSeq }));
}

export function lineKeys(keys: readonly EventKey[]): { subject: string; seq: string }[] {
  return keys.map(({ orderId, eventSeq }) => ({ subject: orderId, seq: eventSeq }));
}
