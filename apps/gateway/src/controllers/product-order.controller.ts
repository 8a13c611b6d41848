import { Controller, Delete, Get, Patch, Post, Req, Res } from '@nestjs/common';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ProductOrder, ProductOrderCreate } from '#dto';
import { ErasureService } from '#housekeeping';
import type { JsonObject } from '#model';
import {
  CreateOrderService,
  ORDERING_API,
  OrderQueryService,
  PatchOrderService,
  presented,
  type Caller,
} from '#orders';
import { Settings } from '#platform';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { created, etagOf, listed, matchesEtag } from '../http/replies.js';

export const ORDER_FILTERS = {
  resource: ProductOrder,
  common: [
    ...['state', 'externalId', 'provider', 'orderType', 'origin', 'awaitsAnswer', 'dueDate', 'orderDate'],
    ...['completionDate', 'providerOrder.id', 'relatedParty.id', 'requiredAction.kind'],
    ...['productOrderItem.productOffering.id', 'productOrderItem.product.id'],
  ],
  search: 'Any id, a phone number, or the starts of words of the customer’s name and address.',
};

const ID = 'The order’s id.';

@ApiTags('productOrder')
@Controller(`${ORDERING_API}/productOrder`)
export class ProductOrderController {
  constructor(
    private readonly creation: CreateOrderService,
    private readonly queries: OrderQueryService,
    private readonly patching: PatchOrderService,
    private readonly erasure: ErasureService,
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
    restorable: true,
    reply: {
      status: 201,
      description: 'Stored. Read `warning` for what the provider will not get, and for likely mistakes.',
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
    query: ORDER_FILTERS,
    reply: { description: 'A page of orders.', type: [ProductOrder], paged: true },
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
      'change, and it is checked again. Afterwards only what the provider never got can, such as `externalId`. A ' +
      'value that is sent again in another spelling is no change. The paths of faults in the result point into the patched order.',
    access: 'crm',
    id: ID,
    restorable: true,
    reply: { description: 'The order, as it now is.', type: ProductOrder, etag: true },
    errors: {
      400: 'The patch, or the order that it gives, is not valid.',
      409: 'The order has left. The message names the task to use instead.',
      412: 'If-Match is not the current ETag.',
    },
  })
  @ApiHeader({ name: 'If-Match', required: false, description: 'The ETag that the patch was written against.' })
  async patch(
    @Id() id: string,
    @JsonBody() patch: unknown,
    @By() caller: Caller,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    const matches = (revision: number): boolean => matchesEtag(request.headers['if-match'], revision);
    const { view, revision } = await this.patching.patch(id, patch, { ...caller, matches });
    void reply.header('ETag', etagOf(revision));
    return presented(this.settings.publicUrl, view);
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
    return this.erasure.eraseOrder(id, actor);
  }
}
