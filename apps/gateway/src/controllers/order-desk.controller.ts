import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { OneOf, Text } from '#input';
import {
  AcceptOrder,
  PossibleAction,
  Preview,
  ProductOrder,
  ProductOrderCreate,
  RequestTask,
  Resolution,
  ResolveOutcome,
  Statistics,
  Tally,
  Timeline,
  TimelineEntry,
  withLinks,
  type Caller,
} from '#orders';
import { ROLES, Settings } from '#platform';
import type { KeyHolder } from '../http/access.guard.js';
import { Operation } from '../http/operation.js';
import { By, Holder, Id, JsonBody } from '../http/parameters.js';

const ID = 'The order’s id.';

class Identity {
  @Text('The key’s name, as the timeline shows it.', { required: true }) name!: string;
  @OneOf(ROLES, '`viewer` reads, `crm` also orders and subscribes, `operator` also resolves, replays and deletes.', {
    required: true,
  })
  role!: string;
}

@ApiTags('order desk')
@Controller('gateway/v1')
export class OrderDeskController {
  constructor(
    private readonly accept: AcceptOrder,
    private readonly timeline: Timeline,
    private readonly tasks: RequestTask,
    private readonly resolver: ResolveOutcome,
    private readonly tally: Tally,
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
  })
  preview(@JsonBody() body: unknown): Promise<Preview> {
    return this.accept.preview(body);
  }

  @Get('orders/:id/timeline')
  @Operation({
    name: 'readTimeline',
    summary: 'Everything that happened to an order',
    access: 'viewer',
    id: ID,
    reply: { description: 'Oldest first.', type: [TimelineEntry] },
  })
  readTimeline(@Id() id: string): Promise<TimelineEntry[]> {
    return this.timeline.of(id);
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
    summary: 'Settle an unknown outcome',
    description: 'Ask the provider first. The timeline records who decided what.',
    access: 'operator',
    id: ID,
    body: Resolution,
    idempotent: 'stored',
    reply: { description: 'The order, as it now is.', type: ProductOrder },
    errors: { 409: 'The outcome is not unknown, or the provider’s id belongs to another order.' },
  })
  async resolve(@Id() id: string, @JsonBody() body: unknown, @By() { actor }: Caller): Promise<object> {
    return withLinks(this.settings.publicUrl, await this.resolver.resolve(id, body, actor));
  }

  @Get('statistics')
  @Operation({
    name: 'readStatistics',
    summary: 'Count orders by state and by day',
    access: 'viewer',
    reply: { description: 'The counts.', type: Statistics },
  })
  statistics(): Promise<Statistics> {
    return this.tally.statistics();
  }

  @Get('me')
  @Operation({
    name: 'readIdentity',
    summary: 'Whose key this is',
    access: 'viewer',
    reply: { description: 'Its name and role.', type: Identity },
  })
  me(@Holder() holder: KeyHolder): Identity {
    return holder;
  }
}
