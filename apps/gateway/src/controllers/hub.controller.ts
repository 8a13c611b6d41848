import { Controller, Delete, Get, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import {
  Delivery,
  DeliveryFilter,
  DeliveryLogService,
  EventSubscription,
  EventSubscriptionInput,
  Replayed,
  ReplayRequest,
  SubscriptionService,
} from '#hub';
import { readQuery } from '#input';
import type { JsonObject } from '#model';
import { ORDERING_API, type Caller } from '#orders';
import { Settings } from '#platform';
import type { Identified } from '../access/access.decorator.js';
import { Operation } from '../http/operation.decorator.js';
import { By, Holder, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { listed } from '../http/replies.js';

export const SUBSCRIPTION = 'The subscription’s id.';
export const NOT_ITS_OWNER = { 403: 'The key does not have the crm role, or another key made the subscription.' };
const HUB = `${ORDERING_API}/hub`;
const OURS = '/gateway/v1/hub/:id';

@ApiTags('hub')
@Controller()
export class HubController {
  constructor(
    private readonly subscriptions: SubscriptionService,
    private readonly log: DeliveryLogService,
    private readonly settings: Settings,
  ) {}

  @Post(HUB)
  @Operation({
    name: 'registerListener',
    summary: 'Subscribe to events',
    description:
      'Each event comes at least once, in order for its order, signed as Standard Webhooks. Keep `secret`: it is not shown again.',
    access: 'crm',
    body: EventSubscriptionInput,
    examples: {
      'every event': { callback: 'https://crm.example.org/events' },
      'orders that have ended': {
        callback: 'https://crm.example.org/events',
        query: 'eventType=ProductOrderStateChangeEvent&state=completed,rejected,failed,cancelled',
      },
    },
    idempotent: 'stored',
    reply: { status: 201, description: 'Subscribed, from now on.', type: EventSubscription },
  })
  async register(
    @JsonBody() body: unknown,
    @By() { actor }: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<EventSubscription> {
    const subscription = await this.subscriptions.register('ordering', body, actor);
    void reply.header('Location', `${this.settings.publicUrl}${HUB}/${subscription.id}`);
    return subscription;
  }

  @Get(HUB)
  @Operation({
    name: 'listListeners',
    summary: 'List subscriptions',
    access: 'viewer',
    reply: { description: 'Oldest first.', type: [EventSubscription] },
  })
  list(@Holder() by: Identified): Promise<EventSubscription[]> {
    return this.subscriptions.list('ordering', by);
  }

  @Get(`${HUB}/:id`)
  @Operation({
    name: 'retrieveListener',
    summary: 'Read a subscription',
    access: 'viewer',
    id: SUBSCRIPTION,
    reply: { description: 'The subscription.', type: EventSubscription },
  })
  retrieve(@Id() id: string, @Holder() by: Identified): Promise<EventSubscription> {
    return this.subscriptions.get(id, by);
  }

  @Delete(`${HUB}/:id`)
  @Operation({
    name: 'unregisterListener',
    summary: 'Unsubscribe',
    access: 'crm',
    id: SUBSCRIPTION,
    reply: { status: 204, description: 'Removed, with what was pending for it.' },
    errors: NOT_ITS_OWNER,
  })
  remove(@Id() id: string, @Holder() by: Identified): Promise<void> {
    return this.subscriptions.remove(id, by);
  }

  @Post(`${OURS}/rotate`)
  @Operation({
    name: 'rotateListenerSecret',
    summary: 'Change the signing secret',
    description: 'For 24 hours, events are signed with the old secret too.',
    access: 'crm',
    id: SUBSCRIPTION,
    idempotent: 'stored',
    reply: { description: 'With the new `secret`.', type: EventSubscription },
    errors: NOT_ITS_OWNER,
  })
  rotate(@Id() id: string, @Holder() by: Identified): Promise<EventSubscription> {
    return this.subscriptions.rotate(id, by);
  }

  @Get(`${OURS}/deliveries`)
  @Operation({
    name: 'listDeliveries',
    summary: 'A subscription’s delivery log',
    access: 'viewer',
    id: SUBSCRIPTION,
    query: DeliveryFilter,
    reply: { description: 'Newest first.', type: [Delivery], paged: true },
  })
  async deliveries(
    @Id() id: string,
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Delivery[]> {
    return listed(reply, await this.log.list(id, readQuery(DeliveryFilter, query)));
  }

  @Post(`${OURS}/retry`)
  @Operation({
    name: 'retryDeliveries',
    summary: 'Try the waiting deliveries now',
    description: 'For when the subscriber has been mended. It ends their back-off, and any pause that it asked for.',
    access: 'operator',
    id: SUBSCRIPTION,
    idempotent: 'stored',
    reply: { description: 'They are due.', type: Replayed },
  })
  retry(@Id() id: string): Promise<Replayed> {
    return this.log.retry(id);
  }

  @Post(`${OURS}/replay`)
  @Operation({
    name: 'replayEvents',
    summary: 'Deliver events again',
    access: 'operator',
    id: SUBSCRIPTION,
    body: ReplayRequest,
    examples: { 'since an outage': { from: '2026-12-01T06:00:00Z' }, 'one delivery': { deliveryId: 'DELIVERY_ID' } },
    idempotent: 'stored',
    reply: { description: 'They are queued, with their original ids.', type: Replayed },
  })
  replay(@Id() id: string, @JsonBody() body: unknown): Promise<Replayed> {
    return this.log.replay(id, body);
  }
}
