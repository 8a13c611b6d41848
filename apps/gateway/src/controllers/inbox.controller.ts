import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Dismissed } from '#attention';
import { InboxCounts, InboxDismissal, InboxFilter, InboxItem, InboxService } from '#desk';
import { readBody, readQuery } from '#input';
import type { JsonObject } from '#model';
import { Providers } from '#providers';
import type { Identified } from '../access/access.decorator.js';
import { Operation } from '../http/operation.decorator.js';
import { Holder, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { byProvider, listed } from '../http/replies.js';

@ApiTags('order desk')
@Controller('gateway/v1/inbox')
export class InboxController {
  constructor(
    private readonly inbox: InboxService,
    private readonly providers: Providers,
  ) {}

  @Get()
  @Operation({
    name: 'listInbox',
    summary: 'All that waits for us',
    description: 'Questions, customers who are leaving, refused tasks, late orders and attention items.',
    access: 'viewer',
    query: InboxFilter,
    reply: { description: 'Most urgent first.', type: [InboxItem], paged: true },
  })
  async list(@QueryString() query: JsonObject, @Res({ passthrough: true }) reply: FastifyReply): Promise<InboxItem[]> {
    const filter = readQuery(InboxFilter, query);
    return listed(reply, await byProvider(this.providers, filter, (wanted) => this.inbox.list(wanted)));
  }

  @Get('counts')
  @Operation({
    name: 'countInbox',
    summary: 'How much waits for us',
    access: 'viewer',
    isReport: true,
    reply: { description: 'By kind.', type: InboxCounts },
  })
  count(): Promise<InboxCounts> {
    return this.inbox.count();
  }

  @Post('dismiss')
  @Operation({
    name: 'dismissInboxItems',
    summary: 'Take items out of the inbox',
    description:
      'It settles nothing, and the note goes on each order’s timeline. An open order’s question is passed over. An item that has an ' +
      '`attention` item behind it needs the operator role, and comes back as that does.',
    access: 'crm',
    body: InboxDismissal,
    examples: { 'after a call': { ids: ['INBOX_ITEM_ID'], note: 'The customer knows, and keeps the order.' } },
    idempotent: 'stored',
    reply: { description: 'How many were dismissed.', type: Dismissed },
  })
  dismiss(@JsonBody() body: unknown, @Holder() { name, role }: Identified): Promise<Dismissed> {
    return this.inbox.dismiss(readBody(InboxDismissal, body), { name, isOperator: role === 'operator' });
  }
}
