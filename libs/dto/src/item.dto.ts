import { Min } from 'class-validator';
import { AnyJson, Flag, FreeObject, Instant, List, Nested, OneOf, Text, Whole } from '#input';
import { ITEM_ACTIONS, ORDER_STATES, RELATIONSHIP_TYPES, type ItemAction, type RelationshipType } from '#model';
import { AgreementItem, OrderPrice, ProductPrice, QualificationItem, QuoteItem, Term } from './commercial.dto.js';
import { Extensible, LONG_TEXT, Place, Reference, RelatedParty, TimeSlot } from './common.dto.js';

export const MAX_ITEMS = 500;

const PRODUCT_STATUSES = [
  'created',
  'pendingActive',
  'cancelled',
  'active',
  'pendingTerminate',
  'terminated',
  'suspended',
];
const ITEM_STATES = ORDER_STATES.filter((state) => state !== 'partial');

class Characteristic extends Extensible {
  @Text('The provider’s id for it, where it has one.') id?: string;
  @Text('Its name.', { required: true }) name!: string;
  @Text('The type of its value.') valueType?: string;
  @AnyJson('Its value. A choice is `{ id, name }`.', { required: true }) value!: unknown;
}

class ProductSpecification extends Reference {
  @Text('The specification’s version.') version?: string;
  @Text('Its kind, in the provider’s words.') productSpecificationType?: string;
  @FreeObject('The schema of products built on it.') targetProductSchema?: object;
}

export class Appointment extends Reference {
  @Text('What the visit is for.', { max: LONG_TEXT }) description?: string;
}

class RelatedOrderItem extends Extensible {
  @Text('The order’s id.', { required: true }) productOrderId!: string;
  @Text('The order’s address.', { max: 2000 }) productOrderHref?: string;
  @Text('The item’s id.', { required: true }) orderItemId!: string;
  @Text('What the item did to the product.') orderItemAction?: string;
  @Text('The item’s role for the product.') role?: string;
  @Text('The order’s class.') '@referredType'?: string;
}

export class Product extends Extensible {
  @Text('The provider’s id of an installed product. The gateway fills it in once the provider reports it.') id?: string;
  @Text('The product’s address.', { max: 2000 }) href?: string;
  @Text('The product’s name.') name?: string;
  @Text('What it is.', { max: LONG_TEXT }) description?: string;
  @Text('Its class.') '@referredType'?: string;
  @OneOf(PRODUCT_STATUSES, 'Where the product is in its life.') status?: string;
  @Nested(() => Reference, 'The offering, when the item itself names none.') productOffering?: Reference;
  @Nested(() => ProductSpecification, 'The provider’s specification of it.')
  productSpecification?: ProductSpecification;
  @List(() => Characteristic, 'Its configuration; for a catalogue offer, its parameters and options.')
  productCharacteristic?: Characteristic[];
  @List(() => ProductRelationship, 'Installed products that it relates to.')
  productRelationship?: ProductRelationship[];
  @List(() => Place, 'Where it is installed or shipped.') place?: Place[];
  @List(() => RelatedParty, 'Parties of this product alone, also in the provider’s own roles.')
  relatedParty?: RelatedParty[];
  @List(() => AgreementItem, 'The agreement, when it is not the configured one.') agreement?: AgreementItem[];
  @Flag('Whether it bundles others.') isBundle?: boolean;
  @Flag('Whether the customer sees it.') isCustomerVisible?: boolean;
  @Text('The serial number of a device.') productSerialNumber?: string;
  @Instant('When it was ordered.') orderDate?: string;
  @Instant('When it went into service.') startDate?: string;
  @Instant('When it went out of service.') terminationDate?: string;
  @Nested(() => Reference, 'Who pays for it.') billingAccount?: Reference;
  @List(() => Product, 'The products that it bundles.') product?: Product[];
  @List(() => RelatedOrderItem, 'The order items that have touched it.') productOrderItem?: RelatedOrderItem[];
  @List(() => ProductPrice, 'Its prices.') productPrice?: ProductPrice[];
  @List(() => Term, 'Its commitments.') productTerm?: Term[];
  @List(() => Reference, 'The resources behind it.') realizingResource?: Reference[];
  @List(() => Reference, 'The services behind it.') realizingService?: Reference[];
}

class ProductRelationship extends Extensible {
  @OneOf(RELATIONSHIP_TYPES, 'How this product relates to the other.', { required: true })
  relationshipType!: RelationshipType;
  @Nested(() => Product, 'The other product, by id.', { required: true }) product!: Product;
}

class ItemRelationship extends Extensible {
  @Text('The id of another item in this order.', { required: true }) id!: string;
  @OneOf(RELATIONSHIP_TYPES, 'How this item relates to the other.', { required: true })
  relationshipType!: RelationshipType;
}

export class ProductOrderItem extends Extensible {
  @Text('Unique within the order.', { required: true, max: 100 }) id!: string;
  @OneOf(ITEM_ACTIONS, 'What to do with the product.', { required: true }) action!: ItemAction;
  @OneOf(ITEM_STATES, 'Set by the gateway. An item that the provider says nothing of follows its order.', {
    isOurs: true,
  })
  state?: string;

  @Whole('How many.')
  @Min(1, { message: 'This must be 1 or more.' })
  quantity?: number;

  @Nested(() => Reference, 'A catalogue offer, or an offering of the provider’s own.') productOffering?: Reference;
  @Nested(() => Product, 'The product to make, or the installed one to act on.') product?: Product;
  @Nested(() => Appointment, 'A visit booked in the provider’s appointment system.') appointment?: Appointment;
  @Nested(() => TimeSlot, 'When the technician should come, for a provider that books the visit itself.')
  requestedTimeSlot?: TimeSlot;
  @List(() => ItemRelationship, 'Relationships to other items.') productOrderItemRelationship?: ItemRelationship[];
  @List(() => ProductOrderItem, 'Items that this one bundles.', { max: MAX_ITEMS })
  productOrderItem?: ProductOrderItem[];
  @List(() => Term, 'Commitments, as the provider sets them.') itemTerm?: Term[];
  @List(() => OrderPrice, 'The price of one.') itemPrice?: OrderPrice[];
  @List(() => OrderPrice, 'The price of all.') itemTotalPrice?: OrderPrice[];
  @Nested(() => Reference, 'Who pays for it.') billingAccount?: Reference;
  @List(() => Reference, 'Payments made for it.') payment?: Reference[];
  @List(() => Reference, 'Its qualifications.') qualification?: Reference[];
  @Nested(() => QualificationItem, 'The qualification item that it comes from.')
  productOfferingQualificationItem?: QualificationItem;
  @Nested(() => QuoteItem, 'The quote item that it comes from.') quoteItem?: QuoteItem;
}
