import { Reason, RequiredAction, TimeSlot } from '#dto';
import { AnyJson, Flag, Instant, List, Nested, OneOf, Text, TextList } from '#input';
import { CHANGE_KINDS, ITEM_ACTIONS, ORDER_STATES, ORDER_TYPES, SUBMISSIONS, TASK_STATES } from '#model';
import { RESOLUTIONS } from '#orders';
import { Address, Customer, NamedOffer, TechnicalValue } from '../customer.dto.js';

export const WAITS = [
  'answer',
  'person',
  'turn',
  'sending',
  'confirmation',
  'cancellation',
  'change',
  'hold',
  'acceptance',
  'delivery',
] as const;

export class OrderSummary {
  @Text('The order’s id.', { required: true }) id!: string;
  @Text('The CRM’s own id.') externalId?: string;
  @Text('The provider.', { required: true }) provider!: string;
  @Text('The provider’s id for it.') providerOrderId?: string;
  @OneOf(ORDER_TYPES, 'What kind of order it is.', { required: true }) orderType!: string;
  @Flag('Whether the provider opened it, as it does when a customer leaves.', { required: true })
  isProviders!: boolean;
  @Flag('Whether it names an earlier order that it follows up.', { required: true }) isFollowUp!: boolean;
  @OneOf(ORDER_STATES, 'Its state.', { required: true }) state!: string;
  @List(() => Reason, 'Why it is in this state.') stateReason?: Reason[];
  @Nested(() => Customer, 'Its customer, or that of the line that it acts on.') customer?: Customer;
  @Nested(() => Address, 'Its installation address, or that of the line.') address?: Address;
  @Nested(() => NamedOffer, 'Our offer, or else the provider’s offering of its first item.') offer?: NamedOffer;
  @Text('The line that it made or acts on, once the inventory has it.') lineId?: string;
  @Instant('When it was placed.', { required: true }) orderDate!: string;
  @Flag('Whether it waits for a date or for another order. It blocks no other order meanwhile.', { required: true })
  isHeld!: boolean;
  @Instant('When it will leave, if it waits for a date.') sendAt?: string;
  @Instant('While it is open: when the provider expects to deliver, or else when that was asked for.') dueDate?: string;
  @Flag('Whether that date is more than a day past, and the order could have left a day ago.', { required: true })
  isLate!: boolean;
  @Instant('When it was completed or cancelled.') endDate?: string;
  @OneOf(
    WAITS,
    'From us, an `answer`, or a `person` to put it right. Its `turn`, on a date or after another order. From the gateway, its `sending`, or `confirmation` that it ' +
      'arrived. From the provider, a decision on a `cancellation` or `change`, the end of a `hold`, `acceptance` or `delivery`.',
  )
  waitsFor?: (typeof WAITS)[number];
  @List(() => RequiredAction, 'The first ten things that the provider asks.', { required: true })
  requiredAction!: RequiredAction[];
}

export class TaskSummary {
  @Text('The task’s id.', { required: true }) id!: string;
  @OneOf(['cancel', ...CHANGE_KINDS], 'What was asked.', { required: true }) kind!: string;
  @OneOf(TASK_STATES, 'How it stands.', { required: true }) state!: string;
  @OneOf(SUBMISSIONS, 'How far its request has got.', { required: true }) submission!: string;
  @List(() => Reason, 'Why it ended as it did.') stateReason?: Reason[];
  @Instant('When it was asked for.', { required: true }) requestDate!: string;
  @TextList('What else it carries, in words.', { required: true }) details!: string[];
  @AnyJson('The value of the question that it answers, such as an estimate.') answered?: unknown;
  @Instant('The new date that it asks for.') requestedCompletionDate?: string;
  @Nested(() => TimeSlot, 'The new time slot.') requestedTimeSlot?: TimeSlot;

  @TextList('On an order’s details: what an operator can decide about it now.', { enum: RESOLUTIONS })
  resolutions?: string[];
}

export class OrderPart {
  @Text('Its item’s id in the order, or in the order’s expansion.', { required: true }) itemId!: string;
  @Text('What the catalogue calls it.') name?: string;
  @Text('The provider’s offering.') offering?: string;
  @OneOf(ITEM_ACTIONS, 'What is done with it.', { required: true }) action!: string;
  @OneOf(ORDER_STATES, 'Its state.', { required: true }) state!: string;
  @Text('The provider’s id for its product.') productId?: string;
  @List(() => TechnicalValue, 'Its configuration.', { required: true }) values!: TechnicalValue[];
}

export class Proposal {
  @Nested(() => NamedOffer, 'What it can deliver instead: our offer if one is built on that, else its offering.')
  alternative?: NamedOffer;
  @Nested(() => Address, 'The address as it knows it.') correctedAddress?: Address;
  @Instant('When it is worth ordering again.') retryDate?: string;
}

export class OrderDetails extends OrderSummary {
  @List(() => TaskSummary, 'Its cancellations and changes, oldest first.', { required: true }) tasks!: TaskSummary[];
  @List(() => OrderPart, 'Its items as the provider holds them.', { required: true }) parts!: OrderPart[];
  @TextList('What an operator can decide about it now.', { required: true, enum: RESOLUTIONS }) resolutions!: string[];
  @Nested(() => Proposal, 'What the provider suggests for another order.') proposal?: Proposal;
  @Nested(() => OrderSummary, 'Its follow-up; or, if it came to nothing, the latest like order for its customer.')
  successor?: OrderSummary;
}
