import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Attention, AttentionService, AttentionFilter, BulkDismissal, Dismissal, Dismissed } from '#attention';
import { readBody, readQuery } from '#input';
import type { JsonObject } from '#model';
import type { Caller } from '#orders';
import { Providers } from '#providers';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { byProvider, listed } from '../http/replies.js';

@ApiTags('attention')
@Controller('gateway/v1/attention')
export class AttentionController {
  constructor(
    private readonly attention: AttentionService,
    private readonly providers: Providers,
  ) {}

  @Get()
  @Operation({
    name: 'listAttention',
    summary: 'What needs a person',
    description: 'An item closes by itself when its cause is gone.',
    access: 'viewer',
    query: AttentionFilter,
    reply: { description: 'Open items, oldest first.', type: [Attention], paged: true },
  })
  async list(@QueryString() query: JsonObject, @Res({ passthrough: true }) reply: FastifyReply): Promise<Attention[]> {
    const filter = readQuery(AttentionFilter, query);
    return listed(reply, await byProvider(this.providers, filter, (wanted) => this.attention.list(wanted)));
  }

  @Post('dismiss')
  @Operation({
    name: 'dismissAttentionInBulk',
    summary: 'Dismiss many items with one note',
    description: 'The open items that match everything given. At least one of the filters is needed.',
    access: 'operator',
    body: BulkDismissal,
    examples: { 'all of one kind': { kind: 'orderOverdue', note: 'The provider has announced a week’s delay.' } },
    idempotent: 'stored',
    reply: { description: 'How many were dismissed.', type: Dismissed },
  })
  dismissAll(@JsonBody() body: unknown, @By() { actor }: Caller): Promise<Dismissed> {
    return this.attention.dismissAll(readBody(BulkDismissal, body), actor);
  }

  @Post(':id/dismiss')
  @Operation({
    name: 'dismissAttention',
    summary: 'Dismiss an item with a note',
    description:
      'It settles nothing. The item comes back if the fault changes, or if something still waits on it after a week.',
    access: 'operator',
    id: 'The item’s id.',
    body: Dismissal,
    examples: { 'after asking': { note: 'Confirmed with the provider by phone.' } },
    idempotent: 'stored',
    reply: { description: 'The dismissed item.', type: Attention },
    errors: { 409: 'The item is not open.' },
  })
  dismiss(@Id() id: string, @JsonBody() body: unknown, @By() { actor }: Caller): Promise<Attention> {
    return this.attention.dismiss(id, readBody(Dismissal, body).note, actor);
  }
}
