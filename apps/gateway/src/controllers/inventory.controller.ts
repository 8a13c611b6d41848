import { Controller, Get, Patch, Res } from '@nestjs/common';
import { ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Catalog, OfferSummary } from '#catalog';
import { Paging, readQuery } from '#input';
import {
  Consent,
  INVENTORY_API,
  InventoryProduct,
  LookedUpProduct,
  ProductLookup,
  ProductPatch,
  ProviderInventoryService,
  ProductQueryService,
} from '#inventory';
import type { JsonObject } from '#model';
import { CorrectedLineService, type Caller } from '#orders';
import { Providers } from '#providers';
import type { Identified } from '../access/access.decorator.js';
import { Operation } from '../http/operation.decorator.js';
import { By, Holder, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { listed } from '../http/replies.js';

export const AT_PROVIDER = '/gateway/v1/providers/:id/products';
export const PROVIDER = 'The provider’s id.';
export const ASKING_ERRORS = {
  404: 'There is no such provider, or it has no such product.',
  409: 'The provider will not show the product, or it is not ours. `code` is the provider’s.',
  502: 'The provider gave no usable answer.',
};

const PRODUCT = 'The provider’s id for the product, or any other of its names.';
const WHICH_PROVIDER = {
  name: 'provider',
  required: false,
  type: String,
  description: 'Needed only if two providers have this id.',
};

@ApiTags('products and offers')
@Controller()
export class InventoryController {
  constructor(
    private readonly products: ProductQueryService,
    private readonly corrections: CorrectedLineService,
    private readonly atProvider: ProviderInventoryService,
    private readonly catalog: Catalog,
    private readonly providers: Providers,
  ) {}

  @Get('/gateway/v1/offers')
  @Operation({
    name: 'listOffers',
    summary: 'The catalogue',
    access: 'viewer',
    reply: { description: 'Our offers.', type: [OfferSummary] },
  })
  offers(): OfferSummary[] {
    return this.catalog.list(this.providers.all);
  }

  @Get(`${INVENTORY_API}/product`)
  @Operation({
    name: 'listProduct',
    summary: 'List or find installed products',
    access: 'viewer',
    query: {
      resource: InventoryProduct,
      common: [
        'id',
        'status',
        'provider',
        'offer.id',
        'parentId',
        'relatedParty.id',
        'productOrderItem.productOrderId',
        'startDate',
      ],
      search: 'Any id of a product, or its customer’s phone number, or the starts of words of their name and address.',
    },
    reply: { description: 'A page of products.', type: [InventoryProduct], paged: true },
  })
  async list(@QueryString() query: JsonObject, @Res({ passthrough: true }) reply: FastifyReply): Promise<object[]> {
    return listed(reply, await this.products.list(query));
  }

  @Get(`${INVENTORY_API}/product/:id`)
  @Operation({
    name: 'retrieveProduct',
    summary: 'Read an installed product',
    access: 'viewer',
    id: PRODUCT,
    query: 'one',
    reply: { description: 'The product.', type: InventoryProduct },
    errors: { 409: 'Two providers have this id.' },
  })
  @ApiQuery(WHICH_PROVIDER)
  retrieve(@Id() id: string, @QueryString() query: JsonObject): Promise<object> {
    return this.products.get(id, query);
  }

  @Patch(`${INVENTORY_API}/product/:id`)
  @Operation({
    name: 'patchProduct',
    summary: 'Correct our record of a line',
    description:
      'A merge patch, in which `null` removes a value. The provider is not told. A part takes only `status` and ' +
      '`terminationDate`.',
    access: 'crm',
    id: PRODUCT,
    body: ProductPatch,
    examples: {
      'a new telephone number': {
        relatedParty: [{ role: 'customer', name: 'Jan Przykładowy', phone: '+48221234568' }],
      },
      'it ended elsewhere': {
        status: 'terminated',
        terminationDate: '2026-11-30T12:00:00Z',
        note: 'Confirmed by the provider',
      },
    },
    reply: { description: 'The product, as it now is.', type: InventoryProduct },
    errors: {
      403: 'The caller does not have the crm role, or corrects more than `relatedParty` and is no operator.',
      409: 'Two providers have this id.',
    },
  })
  @ApiQuery(WHICH_PROVIDER)
  patch(
    @Id() id: string,
    @QueryString() query: JsonObject,
    @JsonBody() body: unknown,
    @Holder() by: Identified,
  ): Promise<object> {
    return this.corrections.correct(id, query.provider, body, by);
  }

  @Get(AT_PROVIDER)
  @Operation({
    name: 'lookUpProducts',
    summary: 'Ask a provider’s inventory now',
    description: 'Nothing that it shows is stored.',
    access: 'crm',
    id: PROVIDER,
    query: ProductLookup,
    reply: { description: 'What the provider shows.', type: [LookedUpProduct] },
    errors: ASKING_ERRORS,
  })
  lookUp(@Id() id: string, @QueryString() query: JsonObject, @By() { actor }: Caller): Promise<object[]> {
    return this.atProvider.lookUp(id, query, actor);
  }

  @Get('/gateway/v1/consents')
  @Operation({
    name: 'listConsents',
    summary: 'Who stated a customer’s consent to a search',
    access: 'operator',
    query: Paging,
    reply: { description: 'Newest first.', type: [Consent], paged: true },
  })
  async consents(
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Consent[]> {
    return listed(reply, await this.atProvider.listConsents(readQuery(Paging, query)));
  }
}
