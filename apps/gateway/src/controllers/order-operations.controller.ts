import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { LookupTest, LookupTestService } from '#dispatch';
import { ProductOrder, ProductOrderCreate } from '#dto';
import { readQuery } from '#input';
import type { JsonObject } from '#model';
import {
  Adoption,
  AdoptionService,
  CreateOrderService,
  Har,
  Lateness,
  PossibleAction,
  Preview,
  Rejections,
  Resolution,
  ResolutionService,
  Statistics,
  StatisticsService,
  TaskService,
  TimelineEntry,
  TimelinePaging,
  TimelineService,
  presented,
  type Caller,
} from '#orders';
import { Settings } from '#platform';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { created, listed } from '../http/replies.js';
import { VERSION } from '../package.js';

const ID = 'The order’s id.';

@ApiTags('order desk')
@Controller('gateway/v1')
export class OrderOperationsController {
  constructor(
    private readonly creation: CreateOrderService,
    private readonly adoption: AdoptionService,
    private readonly timeline: TimelineService,
    private readonly lookupTests: LookupTestService,
    private readonly tasks: TaskService,
    private readonly resolution: ResolutionService,
    private readonly statistics: StatisticsService,
    private readonly settings: Settings,
  ) {}

  @Post('preview')
  @Operation({
    name: 'previewOrder',
    summary: 'See what the provider would get',
    description: 'Stores and sends nothing. A 400 is the one that placing the order would give.',
    access: 'crm',
    body: ProductOrderCreate,
    reply: { description: 'The request, in the provider’s dialect.', type: Preview },
    errors: { 409: 'The provider’s adjustments fail on this order.' },
  })
  preview(@JsonBody() body: unknown): Promise<Preview> {
    return this.creation.preview(body);
  }

  @Post('orders/adopt')
  @Operation({
    name: 'adoptOrder',
    summary: 'Follow an order that the provider already has',
    description:
      'For one that was placed before the gateway, or lost in a restore. It is never sent, and the notifications that ' +
      'have waited for it are applied.',
    access: 'operator',
    body: Adoption,
    idempotent: 'own',
    restorable: true,
    reply: { status: 201, description: 'It is followed from here on.', type: ProductOrder },
    errors: { 409: 'Another order has this provider id or this very body, or has ended the product.' },
  })
  async adopt(
    @JsonBody() body: unknown,
    @By() caller: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    return created(reply, this.settings.publicUrl, await this.adoption.adopt(body, caller));
  }

  @Get('orders/:id/timeline')
  @Operation({
    name: 'readTimeline',
    summary: 'Everything that happened to an order',
    access: 'viewer',
    id: ID,
    query: TimelinePaging,
    reply: {
      description: 'A page, oldest first. Large bodies are left out of it.',
      type: [TimelineEntry],
      paged: true,
    },
  })
  async readTimeline(
    @Id() id: string,
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TimelineEntry[]> {
    const { offset, limit } = query;
    return listed(reply, await this.timeline.page(id, readQuery(TimelinePaging, { offset, limit })));
  }

  @Get('orders/:id/timeline/:entryId')
  @Operation({
    name: 'readTimelineEntry',
    summary: 'One entry of a timeline, with its whole body',
    access: 'viewer',
    id: ID,
    reply: { description: 'The entry.', type: TimelineEntry },
  })
  @ApiParam({ name: 'entryId', type: String, description: 'The entry’s id.' })
  readTimelineEntry(@Id() id: string, @Id('entryId') entryId: string): Promise<TimelineEntry> {
    return this.timeline.entry(id, entryId);
  }

  @Get('orders/:id/exchanges')
  @Operation({
    name: 'readExchanges',
    summary: 'An order’s requests, replies and notifications as a HAR file',
    description: 'It opens in a browser’s developer tools, and can be sent to the provider. It holds no credentials.',
    access: 'viewer',
    id: ID,
    isReport: true,
    reply: { description: 'Oldest first. Bodies beyond 2 MiB each, or 16 MiB in all, are left out.', type: Har },
  })
  readExchanges(@Id() id: string): Promise<Har> {
    return this.timeline.exchanges(id, VERSION);
  }

  @Post('orders/:id/lookup')
  @Operation({
    name: 'testLookup',
    summary: 'Test whether the provider finds an order by our reference',
    description:
      'The gateway relies on this look-up when a reply is lost. It changes nothing but the order’s timeline.',
    access: 'operator',
    id: ID,
    reply: { description: 'What the look-up found.', type: LookupTest },
    errors: { 409: 'The provider has no look-up, or the gateway has not placed this order with it.' },
  })
  testLookup(@Id() id: string): Promise<LookupTest> {
    return this.lookupTests.run(id);
  }

  @Get('orders/:id/actions')
  @Operation({
    name: 'listActions',
    summary: 'Which tasks an order takes now',
    access: 'viewer',
    id: ID,
    reply: { description: 'Each task that its provider has.', type: [PossibleAction] },
  })
  actions(@Id() id: string): Promise<PossibleAction[]> {
    return this.tasks.possibleActions(id);
  }

  @Post('orders/:id/resolve')
  @Operation({
    name: 'resolveOutcome',
    summary: 'Settle or correct an order or task by hand',
    description: 'Ask the provider first. The timeline records who decided what.',
    access: 'operator',
    id: ID,
    body: Resolution,
    examples: {
      'the provider has it': { resolution: 'link', providerOrderId: 'PROVIDER_ORDER_ID' },
      'the provider never got it': {
        resolution: 'resend',
        note: 'Their order desk finds nothing under our reference.',
      },
      'it ended without a notification': { resolution: 'setState', state: 'cancelled', note: 'Cancelled by phone.' },
    },
    idempotent: 'stored',
    reply: { description: 'The order, as it now is.', type: ProductOrder },
    errors: { 409: 'This resolution is not possible now, or the provider’s id belongs to another order.' },
  })
  async resolve(@Id() id: string, @JsonBody() body: unknown, @By() { actor }: Caller): Promise<object> {
    return presented(this.settings.publicUrl, await this.resolution.resolve(id, body, actor));
  }

  @Get('statistics')
  @Operation({
    name: 'readStatistics',
    summary: 'Count orders by state and by day',
    access: 'viewer',
    isReport: true,
    reply: { description: 'The counts.', type: Statistics },
  })
  readStatistics(): Promise<Statistics> {
    return this.statistics.read();
  }

  @Get('statistics/rejections')
  @Operation({
    name: 'countRejections',
    summary: 'Count rejected orders by reason',
    access: 'viewer',
    isReport: true,
    reply: { description: 'The fifty most frequent reasons among the orders of the last 90 days.', type: [Rejections] },
  })
  rejections(): Promise<Rejections[]> {
    return this.statistics.rejections();
  }

  @Get('statistics/lateness')
  @Operation({
    name: 'countLateOrders',
    summary: 'Count open orders by how late they are',
    access: 'viewer',
    isReport: true,
    reply: { description: 'The least late first.', type: [Lateness] },
  })
  lateness(): Promise<Lateness[]> {
    return this.statistics.lateness();
  }
}
