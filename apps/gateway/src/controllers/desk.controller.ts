import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import {
  DerivedFormQuery,
  DeskNote,
  DeskNoteService,
  HistoryEntry,
  HistoryService,
  LineDetails,
  LineFilter,
  LineHistoryEntry,
  LineHistoryService,
  LineService,
  LineSummary,
  NewDeskNote,
  OrderDetails,
  OrderDetailsService,
  OrderForm,
  OrderFormQuery,
  OrderFormService,
  OrderSummary,
  OrderSummaryService,
  TaskForm,
  TaskFormService,
} from '#desk';
import { Paging, readBody, readQuery } from '#input';
import type { JsonObject } from '#model';
import type { Caller } from '#orders';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { listed } from '../http/replies.js';
import { PROVIDER } from './inventory.controller.js';
import { ORDER_FILTERS } from './product-order.controller.js';

const ID = 'The order’s id.';

/** Orders, lines and forms as a person needs them. */
const ANY_LINE_ID = { name: 'productId', description: 'Any id of the line or of a part.', schema: { type: 'string' } };

@ApiTags('order desk')
@Controller('gateway/v1')
export class DeskController {
  constructor(
    private readonly summaries: OrderSummaryService,
    private readonly details: OrderDetailsService,
    private readonly history: HistoryService,
    private readonly notes: DeskNoteService,
    private readonly orderForms: OrderFormService,
    private readonly taskForms: TaskFormService,
    private readonly lines: LineService,
    private readonly lineHistory: LineHistoryService,
  ) {}

  @Get('orders')
  @Operation({
    name: 'listOrderSummaries',
    summary: 'List or find orders, each in a few words',
    description:
      'The filters and sorting are those of `productOrder`, and name its attributes. `fields` has no effect.',
    access: 'viewer',
    query: ORDER_FILTERS,
    reply: { description: 'A page of summaries.', type: [OrderSummary], paged: true },
  })
  async listOrders(
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<OrderSummary[]> {
    return listed(reply, await this.summaries.list(query));
  }

  @Get('orders/:id')
  @Operation({
    name: 'readOrderDetails',
    summary: 'An order’s summary, with its tasks and parts',
    access: 'viewer',
    id: ID,
    reply: { description: 'The order.', type: OrderDetails },
  })
  readOrder(@Id() id: string): Promise<OrderDetails> {
    return this.details.get(id);
  }

  @Get('orders/:id/history')
  @Operation({
    name: 'readHistory',
    summary: 'What happened to an order, without the exchanges',
    access: 'viewer',
    id: ID,
    query: Paging,
    reply: { description: 'Newest first.', type: [HistoryEntry], paged: true },
  })
  async readHistory(
    @Id() id: string,
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<HistoryEntry[]> {
    return listed(reply, await this.history.page(id, readQuery(Paging, query)));
  }

  @Post('orders/:id/notes')
  @Operation({
    name: 'addDeskNote',
    summary: 'Leave a note for colleagues on an order',
    access: 'crm',
    id: ID,
    body: NewDeskNote,
    examples: { 'after a call': { text: 'Rang the provider, which books a new visit this week.' } },
    idempotent: 'stored',
    reply: { description: 'It is on the timeline, and the inbox shows the latest.', type: DeskNote },
  })
  addNote(@Id() id: string, @JsonBody() body: unknown, @By() { actor }: Caller): Promise<DeskNote> {
    return this.notes.add(id, readBody(NewDeskNote, body).text, actor);
  }

  @Get('order-form')
  @Operation({
    name: 'readOrderForm',
    summary: 'What an order needs for this provider and offer',
    access: 'viewer',
    query: OrderFormQuery,
    reply: { description: 'The body to start from, and the fields to fill in.', type: OrderForm },
    errors: { 404: 'The provider has no such line.' },
  })
  readOrderForm(@QueryString() query: JsonObject): Promise<OrderForm> {
    return this.orderForms.blank(readQuery(OrderFormQuery, query));
  }

  @Get('orders/:id/order-form')
  @Operation({
    name: 'readFilledOrderForm',
    summary: 'An order form that is filled in from this order',
    access: 'viewer',
    id: ID,
    query: DerivedFormQuery,
    reply: { description: 'The body to start from, and the fields to fill in.', type: OrderForm },
    errors: { 409: 'The provider opened the order, or it takes no follow-up.' },
  })
  readFilledOrderForm(@Id() id: string, @QueryString() query: JsonObject): Promise<OrderForm> {
    return this.orderForms.derived(id, readQuery(DerivedFormQuery, query));
  }

  @Get('orders/:id/task-forms')
  @Operation({
    name: 'listTaskForms',
    summary: 'What each task on this order needs',
    access: 'viewer',
    id: ID,
    reply: { description: 'A form for each task that its provider has.', type: [TaskForm] },
  })
  listTaskForms(@Id() id: string): Promise<TaskForm[]> {
    return this.taskForms.list(id);
  }

  @Get('lines')
  @Operation({
    name: 'listLines',
    summary: 'List or find lines, each with its customer',
    access: 'viewer',
    query: LineFilter,
    reply: { description: 'Newest first.', type: [LineSummary], paged: true },
  })
  async listLines(
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<LineSummary[]> {
    return listed(reply, await this.lines.list(readQuery(LineFilter, query)));
  }

  @Get('providers/:id/lines/:productId')
  @Operation({
    name: 'readLine',
    summary: 'A line with its parts',
    access: 'viewer',
    id: PROVIDER,
    reply: { description: 'The line.', type: LineDetails },
  })
  @ApiParam(ANY_LINE_ID)
  readLine(@Id() id: string, @Id('productId') productId: string): Promise<LineDetails> {
    return this.lines.get(id, productId);
  }

  @Get('providers/:id/lines/:productId/history')
  @Operation({
    name: 'listLineHistory',
    summary: 'How a line came to be as it is',
    description: 'Its facts: when, from which source, by whom, and what each changed.',
    access: 'viewer',
    id: PROVIDER,
    query: Paging,
    reply: { description: 'Oldest first.', type: [LineHistoryEntry], paged: true },
  })
  @ApiParam(ANY_LINE_ID)
  async listLineHistory(
    @Id() id: string,
    @Id('productId') productId: string,
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<LineHistoryEntry[]> {
    return listed(reply, await this.lineHistory.page(id, productId, readQuery(Paging, query)));
  }
}
