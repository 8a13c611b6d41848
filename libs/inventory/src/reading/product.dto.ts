import { Extensible, Product } from '#dto';
import { Flag, Instant, List, Nested, OneOf, Text } from '#input';
import { RELATIONSHIP_TYPES } from '#model';

export class LineOffer {
  @Text('The catalogue offer that the line is on.', { required: true }) id!: string;
}

class Alias {
  @Text('The name.', { required: true }) id!: string;
}

export class InventoryProduct extends Product {
  @List(() => Alias, 'Its other names, such as a line id. Each finds it, and can be ordered against.') alias?: Alias[];
  @Text('The provider that delivers it.', { required: true }) provider!: string;
  @Nested(() => LineOffer, 'On a line that was ordered or imported by its offer.') offer?: LineOffer;
  @Text('The product that this one is a part of, or relies on. A line’s root has none.') parentId?: string;
}

class RelatedService extends Extensible {
  @OneOf([...RELATIONSHIP_TYPES, 'targets'], '`targets` leads to a product that relies on this one.', {
    required: true,
  })
  relationshipType!: 'reliesOn';
  @Nested(() => Product, 'The other product, by id.', { required: true }) product!: Product;
}

export class LookedUpProduct extends InventoryProduct {
  @List(() => RelatedService, 'The services that it relies on, and those that rely on it.')
  declare productRelationship?: RelatedService[];
  @Flag('False for another operator’s line.', { required: true }) ours!: boolean;
}

export class ProductLookup {
  @Text('The provider’s id of a product.') productId?: string;
  @Text('Or the id of a line.') linkId?: string;
  @Text('Or the remote id of its broadband service.') remoteId?: string;
  @Flag('States that the customer has agreed to a search by linkId or remoteId. Who stated it is recorded.')
  customerConsent?: boolean;
}

export class Consent {
  @Instant('When it was stated.', { required: true }) at!: string;
  @Text('The name of the API key that stated it.', { required: true }) actor!: string;
  @Text('The provider that was asked.', { required: true }) provider!: string;
  @Text('linkId or remoteId.', { required: true }) key!: string;
  @Text('The id that was searched for.', { required: true }) value!: string;
}
