import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { NotifiedOrder, notifiedOrder } from '#desk';
import { readBody, readQuery } from '#input';
import { BulkReplay, Notification, NotificationService, NotificationFilter, ReplayQueued } from '#intake';
import type { JsonObject } from '#model';
import type { Caller } from '#orders';
import { Providers } from '#providers';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { byProvider, listed } from '../http/replies.js';

const ID = 'The notification’s id.';

@ApiTags('notifications')
@Controller('gateway/v1/notifications')
export class NotificationsController {
  constructor(
    private readonly notifications: NotificationService,
    private readonly providers: Providers,
  ) {}

  @Get()
  @Operation({
    name: 'listNotifications',
    summary: 'What providers have sent',
    access: 'viewer',
    query: NotificationFilter,
    reply: { description: 'Newest first, without their bodies.', type: [Notification], paged: true },
  })
  async list(
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Notification[]> {
    const filter = readQuery(NotificationFilter, query);
    return listed(reply, await byProvider(this.providers, filter, (wanted) => this.notifications.list(wanted)));
  }

  @Get(':id')
  @Operation({
    name: 'retrieveNotification',
    summary: 'Read a notification',
    access: 'viewer',
    id: ID,
    reply: { description: 'With its body.', type: Notification },
  })
  retrieve(@Id() id: string): Promise<Notification> {
    return this.notifications.get(id);
  }

  @Get(':id/order')
  @Operation({
    name: 'readNotifiedOrder',
    summary: 'Whose order a notification is about',
    description: 'As the notification itself says, so that an order which is not ours yet can be linked or adopted.',
    access: 'viewer',
    id: ID,
    reply: { description: 'What it says of the order.', type: NotifiedOrder },
  })
  async order(@Id() id: string): Promise<NotifiedOrder> {
    const { provider, body } = await this.notifications.get(id);
    return notifiedOrder(this.providers.find(provider), body);
  }

  @Post('replay')
  @Operation({
    name: 'replayNotificationsInBulk',
    summary: 'Process many notifications again',
    description: 'Those that match everything given. `provider` only narrows one of the other filters.',
    access: 'operator',
    body: BulkReplay,
    examples: { 'after mending the adjustments': { status: 'unreadable' } },
    idempotent: 'stored',
    reply: { status: 202, description: 'They are processed in the background.', type: ReplayQueued },
  })
  replayAll(@JsonBody() body: unknown, @By() { actor }: Caller): Promise<ReplayQueued> {
    return this.notifications.replayAll(readBody(BulkReplay, body), actor);
  }

  @Post(':id/replay')
  @Operation({
    name: 'replayNotification',
    summary: 'Process a notification again',
    access: 'operator',
    id: ID,
    idempotent: 'stored',
    reply: { description: 'What became of it this time.', type: Notification },
    errors: { 409: 'Its body has been erased.' },
  })
  replay(@Id() id: string, @By() { actor }: Caller): Promise<Notification> {
    return this.notifications.replay(id, actor);
  }
}
