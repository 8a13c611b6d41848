import { Controller, Delete, Get, Patch, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiHeader, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ProductOrder, ProductOrderCreate } from '#dto';
import { OrderErasureService } from '#housekeeping';
import type { JsonObject } from '#model';
import {
  CreateOrderService,
  ORDERING_API,
  OrderQueryService,
  PatchOrderService,
  withLinks,
  type Caller,
} from '#orders';
import { Settings } from '#platform';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { created, etagOf, listed, matchesEtag } from '../http/replies.js';

const ID = 'The order’s id.';

@ApiTags('productOrder')
@Controller(`${ORDERING_API}/productOrder`)
export class ProductOrderController {
  constructor(
    private readonly creation: CreateOrderService,
    private readonly queries: OrderQueryService,
    private readonly patching: PatchOrderService,
    private readonly erasure: OrderErasureService,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Operation({
    name: 'createProductOrder',
    summary: 'Place an order',
    description: 'The order is checked against the provider’s own rules and stored. It is sent after the answer.',
    access: 'crm',
    body: ProductOrderCreate,
    idempotent: 'own',
    reply: {
      status: 201,
      description: 'Stored. Read `warning` for what the provider will not get.',
      type: ProductOrder,
    },
    errors: { 409: 'The Idempotency-Key was used with another body, or another order is open on the same product.' },
  })
  async create(
    @JsonBody() body: unknown,
    @By() caller: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    return created(reply, this.settings.publicUrl, await this.creation.create(body, caller));
  }

  @Get()
  @Operation({
    name: 'listProductOrder',
    summary: 'List or find orders',
    access: 'viewer',
    query: 'list',
    reply: { description: 'A page of orders.', type: [ProductOrder], paged: true },
  })
  @ApiQuery({
    name: 'q',
    required: false,
    type: String,
    description: 'Any id, or whole words of the customer’s name or address.',
  })
  async list(@QueryString() query: JsonObject, @Res({ passthrough: true }) reply: FastifyReply): Promise<object[]> {
    return listed(reply, await this.queries.listOrders(query));
  }

  @Get(':id')
  @Operation({
    name: 'retrieveProductOrder',
    summary: 'Read an order',
    access: 'viewer',
    id: ID,
    query: 'one',
    reply: { description: 'The order.', type: ProductOrder, etag: true },
  })
  async retrieve(
    @Id() id: string,
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    const { order, revision } = await this.queries.getOrder(id, query);
    void reply.header('ETag', etagOf(revision));
    return order;
  }

  @Patch(':id')
  @Operation({
    name: 'patchProductOrder',
    summary: 'Edit an order',
    description:
      'An object is a merge patch and a list is a JSON Patch. Until the order has left, anything but its provider can ' +
      'change, and it is checked again. Afterwards only what the provider never got can, such as `externalId`. The ' +
      'paths of faults in the result point into the patched order.',
    access: 'crm',
    id: ID,
    reply: { description: 'The order, as it now is.', type: ProductOrder, etag: true },
    errors: {
      400: 'The patch, or the order that it gives, is not valid.',
      409: 'The order has left. The message names the task to use instead.',
      412: 'If-Match is not the current ETag.',
    },
  })
  @ApiConsumes('application/merge-patch+json', 'application/json-patch+json', 'application/json')
  @ApiBody({
    schema: {
      oneOf: [{ type: 'object' }, { type: 'array', items: { type: 'object' } }],
      example: { externalId: 'CRM-3001' },
    },
  })
  @ApiHeader({ name: 'If-Match', required: false, description: 'The ETag that the patch was written against.' })
  async patch(
    @Id() id: string,
    @JsonBody() patch: unknown,
    @By() { actor }: Caller,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    const matches = (revision: number): boolean => matchesEtag(request.headers['if-match'], revision);
    const { view, revision } = await this.patching.patch(id, patch, { actor, matches });
    void reply.header('ETag', etagOf(revision));
    return withLinks(this.settings.publicUrl, view);
  }

  @Delete(':id')
  @Operation({
    name: 'deleteProductOrder',
    summary: 'Erase a finished order',
    description: 'Its tasks, timeline, notifications and events go with it. The provider is not told.',
    access: 'operator',
    id: ID,
    reply: { status: 204, description: 'Erased.' },
    errors: { 409: 'The order is not finished.' },
  })
  delete(@Id() id: string, @By() { actor }: Caller): Promise<void> {
    return this.erasure.erase(id, actor);
  }
}
