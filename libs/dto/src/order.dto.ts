import { AnyJson, Flag, FreeObject, Instant, List, Nested, OneOf, Text, TextList, Word } from '#input';
import {
  ACTION_KINDS,
  CHANGE_KINDS,
  ORDER_STATES,
  ORDER_TYPES,
  SUBMISSIONS,
  type JsonObject,
  type OrderContent,
  type OrderType,
} from '#model';
import { Channel, OrderPrice } from './commercial.dto.js';
import { Extensible, LONG_TEXT, Note, Reason, Reference, RelatedParty, Warning } from './common.dto.js';
import { MAX_ITEMS, ProductOrderItem } from './item.dto.js';

const PART = 'For an item that the gateway built of several: the provider’s offering of the part concerned.';

const MAX_RELATED_ORDERS = 20;

class OrderRelationship extends Extensible {
  @Text('The gateway’s id of the other order.', { required: true }) id!: string;
  @Text('The other order’s address.', { max: 2000 }) href?: string;
  @Word(['dependsOn'], '`dependsOn` holds this order back until the other has completed. Any other type is only kept.')
  relationshipType?: string;
}

export class ProductOrderCreate extends Extensible implements OrderContent {
  @Text('A provider’s id. Optional when the catalogue, an installed product or the address’s country leaves only one.')
  provider?: string;

  @OneOf(
    ORDER_TYPES,
    '`switch` takes over another operator’s line; `assist` is equipment or a visit on a live line. Inferred from the items’ actions when absent.',
  )
  orderType?: OrderType;

  @Text('The CRM’s own id. Without an Idempotency-Key, it guards against a repeat of the same order.', { max: 255 })
  externalId?: string;

  @Text('What the order is for. In the sandbox, a tag such as [sandbox:reject] here picks its story.', {
    max: LONG_TEXT,
  })
  description?: string;

  @Instant(
    'When the line should be ready. A bare date is noon in the provider’s country. If the provider takes no date, a change or termination leaves on that day.',
  )
  requestedCompletionDate?: string;
  @Instant('The order does not leave before this.') requestedStartDate?: string;
  @Text('From 0, the highest, to 4.') priority?: string;
  @Text('The CRM’s own category.') category?: string;
  @Text('Whom the CRM tells of progress.') notificationContact?: string;
  @List(() => Note, 'Notes for the provider. The provider’s own notes are added.') note?: Note[];
  @List(() => RelatedParty, 'The customer, contacts and, for a switch, the donor.') relatedParty?: RelatedParty[];

  @List(
    () => ProductOrderItem,
    `What is ordered: at most ${MAX_ITEMS} items. Items that the provider adds follow the CRM’s.`,
    { required: true, max: MAX_ITEMS },
  )
  productOrderItem!: ProductOrderItem[];

  @List(() => OrderRelationship, `Our orders that this one waits for: at most ${MAX_RELATED_ORDERS}.`, {
    max: MAX_RELATED_ORDERS,
  })
  productOrderRelationship?: OrderRelationship[];

  @FreeObject('What only one dialect has. Each provider’s page in the docs lists its options.')
  providerOptions?: JsonObject;
  @List(() => Reference, 'Agreements that the order falls under.') agreement?: Reference[];
  @Nested(() => Reference, 'Who pays.') billingAccount?: Reference;
  @List(() => Channel, 'Where the order was taken.') channel?: Channel[];
  @List(() => OrderPrice, 'The total price.') orderTotalPrice?: OrderPrice[];
  @List(() => Reference, 'Payments made.') payment?: Reference[];
  @List(() => Reference, 'Qualifications that came before it.') productOfferingQualification?: Reference[];
  @List(() => Reference, 'Quotes that came before it.') quote?: Reference[];
}

export class AtProvider {
  @Text('The provider’s id for it.') id?: string;
  @Text('The provider’s own word for its state.') state?: string;

  @OneOf(
    SUBMISSIONS,
    'How far the request has got. `unknown`: it may have arrived, and is not sent again until that is settled.',
    { required: true },
  )
  submission!: string;
}

class OrderAtProvider extends AtProvider {
  @Instant('When an order that waits for a date will leave.', { isOurs: true }) sendAt?: string;
}

class AskedField {
  @Text('What is asked about, by its place in the order, such as `product.place.id`.', { required: true })
  name!: string;
  @AnyJson('What the provider holds or proposes for it. An `accept` accepts this value.') value?: unknown;
  @Text('The item that it is on, if the whole order waits for it.') itemId?: string;
  @Text(PART) part?: string;
}

export class RequiredAction {
  @Text('Changes whenever what is asked changes. Give it as an answer’s `requiredActionId`.', { required: true })
  id!: string;
  @OneOf(ACTION_KINDS, 'What the provider waits for. An order on the same product answers `followUpOrder`.', {
    required: true,
  })
  kind!: string;
  @Nested(() => Reason, 'Why it asks.') reason?: Reason;
  @AnyJson('The estimate, or the fields concerned.') value?: unknown;
  @List(() => AskedField, 'Each thing that is asked about.', { required: true }) fields!: AskedField[];
  @Text('What to do instead, when no changeProductOrder answers it.') instruction?: string;
  @Text('Which instruction that is, for a program that words it itself.') instructionCode?: string;
  @TextList('The kinds of changeProductOrder that answer it.', { required: true, enum: CHANGE_KINDS })
  answers!: string[];
  @Text('The item concerned, if it is not the whole order.') itemId?: string;
  @Text(PART) part?: string;
  @Instant('When the provider stops waiting, where that is known.') dueBy?: string;
}

class Progress {
  @Instant('When it happened.') date?: string;
  @Text('The provider’s code.') code?: string;
  @Text('The provider’s words.') message?: string;
  @Text('The item concerned, if it is not the whole order.') itemId?: string;
  @Text(PART) part?: string;
}

class Milestone extends Progress {
  @Text('The provider’s name for it.', { required: true }) name!: string;
  @Text('More of the provider’s words.') description?: string;
}

class Alert extends Progress {
  @Text('The same when the alert is closed.', { required: true }) id!: string;
  @OneOf(['jeopardy', 'error'], 'A risk to the date, or a fault in delivery.', { required: true }) kind!: string;
  @OneOf(['open', 'closed'], 'Whether it still holds.', { required: true }) status!: string;
}

class ProviderDocument {
  @Text('The provider’s id for it.', { required: true }) id!: string;
  @Text('Its name.') name?: string;
  @Text('What kind of document it is, in the provider’s words.') type?: string;
  @Text('What it holds.') description?: string;
  @Text('Where the provider keeps it.') href?: string;
  @Text('Its media type.') mimeType?: string;
  @Text('The item concerned, if it is not the whole order.') itemId?: string;
  @Text(PART) part?: string;
}

class RelatedProviderOrder {
  @Text('The provider’s id for the other order. Find ours with the filter providerOrder.id.', { required: true })
  id!: string;
  @Text('How the two relate, in the provider’s words.') relationshipType?: string;
  @Text('Its name.') name?: string;
}

export class ProductOrder extends ProductOrderCreate {
  @Text('A ULID. Providers see it as our reference.', { required: true }) id!: string;
  @Text('The order’s address.', { required: true }) href!: string;
  @OneOf(ORDER_STATES, 'The provider’s word, in TMF622’s terms. It is never computed from the items.', {
    required: true,
  })
  state!: string;
  @List(() => Reason, 'Why the order is in this state.') stateReason?: Reason[];
  @OneOf(['crm', 'provider'], '`provider` for an order that it opened itself, such as a customer leaving.', {
    required: true,
  })
  origin!: string;
  @Nested(() => OrderAtProvider, 'The order at the provider.', { required: true }) providerOrder!: OrderAtProvider;
  @FreeObject(
    'Facts that only this dialect reports. `unmapped` has the latest values of attributes that its adapter does not know.',
  )
  providerDetails?: JsonObject;
  @List(() => ProviderDocument, 'Documents and attachments that the provider holds for it.')
  providerDocument?: ProviderDocument[];
  @List(() => RelatedProviderOrder, 'Other orders that the provider ties it to.')
  relatedProviderOrder?: RelatedProviderOrder[];
  @Instant('When the gateway accepted it.', { required: true }) orderDate!: string;
  @Instant('When the provider expects to deliver.') expectedCompletionDate?: string;
  @Instant('While the order is open: `expectedCompletionDate`, or else `requestedCompletionDate`.') dueDate?: string;
  @Flag('Whether it has a `requiredAction`.', { required: true }) awaitsAnswer!: boolean;
  @Instant('When it was completed.') completionDate?: string;
  @Instant('When it was cancelled.') cancellationDate?: string;
  @Text('The reason given in the cancellation, by the CRM or else by the provider.') cancellationReason?: string;
  @List(() => RequiredAction, 'What the provider waits for. Empty once answered.', { required: true })
  requiredAction!: RequiredAction[];
  @List(() => Milestone, 'Steps reached, oldest first.', { required: true }) milestone!: Milestone[];
  @List(() => Alert, 'Jeopardy alerts and delivery errors.', { required: true }) alert!: Alert[];
  @List(() => Warning, 'What the provider does not get, and what looks like a mistake.', { required: true })
  warning!: Warning[];
}
