import { Product, RelatedParty } from '#dto';
import { Flag, Instant, List, Nested, Text } from '#input';

class LineOffer {
  @Text('The catalogue offer that the line is on.', { required: true }) id!: string;
}

export class InventoryProduct extends Product {
  @Text('The provider that delivers it.', { required: true }) provider!: string;
  @Nested(() => LineOffer, 'On a line that was ordered from the catalogue.') offer?: LineOffer;
  @Text('The product that this one is a part of, or relies on. A line’s root has none.') parentId?: string;
}

export class LookedUpProduct extends InventoryProduct {
  @Flag('False for another operator’s line.', { required: true }) ours!: boolean;
}

export class ProductLookup {
  @Text('The provider’s id of a product.') productId?: string;
  @Text('Or the id of a line.') linkId?: string;
  @Text('Or the remote id of its broadband service.') remoteId?: string;
  @Flag('States that the customer has agreed to a search by linkId or remoteId. Who stated it is recorded.')
  customerConsent?: boolean;
}

export class ProductImport {
  @Text('Any product of the line, to be fetched from the provider’s inventory with all that belongs to it.', {
    example: '300100000010',
  })
  productId?: string;
  @List(
    () => Product,
    'Or the line’s products by value, each with its id and offering, tied together by productRelationship.',
    { max: 500 },
  )
  product?: Product[];
  @List(() => RelatedParty, 'The customer and contacts that later orders on the line should have.')
  relatedParty?: RelatedParty[];
}

export class Consent {
  @Instant('When it was stated.', { required: true }) at!: string;
  @Text('The name of the API key that stated it.', { required: true }) actor!: string;
  @Text('The provider that was asked.', { required: true }) provider!: string;
  @Text('linkId or remoteId.', { required: true }) key!: string;
  @Text('The id that was searched for.', { required: true }) value!: string;
}
