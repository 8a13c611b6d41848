import { Controller, Delete, Get, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { EventSubscription, EventSubscriptionInput, SubscriptionService } from '#hub';
import { INVENTORY_API } from '#inventory';
import type { Caller } from '#orders';
import { Settings } from '#platform';
import type { Identified } from '../access/access.decorator.js';
import { Operation } from '../http/operation.decorator.js';
import { By, Holder, Id, JsonBody } from '../http/parameters.decorator.js';
import { NOT_ITS_OWNER, SUBSCRIPTION } from './hub.controller.js';

const HUB = `${INVENTORY_API}/hub`;

/** Its subscriptions are rotated, logged and replayed by the routes of `HubController`. */
@ApiTags('hub')
@Controller(HUB)
export class InventoryHubController {
  constructor(
    private readonly subscriptions: SubscriptionService,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Operation({
    name: 'registerProductListener',
    summary: 'Subscribe to the events of lines',
    description:
      'One event comes for each line that starts, changes, ends or is forgotten, whatever the cause, with the line’s ' +
      'root in `event.product`. They are signed and retried like the events of orders. Keep `secret`: it is not shown again.',
    access: 'crm',
    body: EventSubscriptionInput,
    examples: {
      'every event': { callback: 'https://billing.example.org/lines' },
      'lines that have ended': { callback: 'https://billing.example.org/lines', query: 'status=terminated' },
    },
    idempotent: 'stored',
    reply: { status: 201, description: 'Subscribed, from now on.', type: EventSubscription },
  })
  async register(
    @JsonBody() body: unknown,
    @By() { actor }: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<EventSubscription> {
    const subscription = await this.subscriptions.register('inventory', body, actor);
    void reply.header('Location', `${this.settings.publicUrl}${HUB}/${subscription.id}`);
    return subscription;
  }

  @Get()
  @Operation({
    name: 'listProductListeners',
    summary: 'List the subscriptions to lines',
    access: 'viewer',
    reply: { description: 'Oldest first.', type: [EventSubscription] },
  })
  list(@Holder() by: Identified): Promise<EventSubscription[]> {
    return this.subscriptions.list('inventory', by);
  }

  @Get(':id')
  @Operation({
    name: 'retrieveProductListener',
    summary: 'Read a subscription to lines',
    access: 'viewer',
    id: SUBSCRIPTION,
    reply: { description: 'The subscription.', type: EventSubscription },
  })
  retrieve(@Id() id: string, @Holder() by: Identified): Promise<EventSubscription> {
    return this.subscriptions.get(id, by);
  }

  @Delete(':id')
  @Operation({
    name: 'unregisterProductListener',
    summary: 'Unsubscribe from lines',
    access: 'crm',
    id: SUBSCRIPTION,
    reply: { status: 204, description: 'Removed, with what was pending for it.' },
    errors: NOT_ITS_OWNER,
  })
  remove(@Id() id: string, @Holder() by: Identified): Promise<void> {
    return this.subscriptions.remove(id, by);
  }
}
