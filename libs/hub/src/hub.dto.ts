import { Warning } from '#dto';
import { IdList, Instant, List, OneOf, CountedPaging, Text, Whole } from '#input';
import { LINE_EVENT_TYPES } from '#inventory';
import { EVENT_TYPES } from '#model';
import { DELIVERY_STATUSES } from './delivery.entity.js';

export class EventSubscriptionInput {
  @Text('The URL that events are posted to, exactly as given.', {
    required: true,
    max: 2000,
    example: 'http://127.0.0.1:4000/events',
  })
  callback!: string;

  @Text('Which events: by eventType, provider and state. A comma means "or". All events unless given.', {
    max: 2000,
    example: 'eventType=ProductOrderStateChangeEvent&state=completed,rejected',
  })
  query?: string;
}

export class EventSubscription extends EventSubscriptionInput {
  @Text('The subscription’s id.', { required: true }) id!: string;
  @Text('The key that signs its events, as Standard Webhooks has it. Shown only on registration and rotation.')
  secret?: string;
  @Text('The name of the API key that registered it.', { required: true }) createdBy!: string;
  @Whole('Events waiting to be delivered.', { required: true }) pending!: number;
  @Whole('Events that were given up after three days.', { required: true }) failed!: number;
  @Text('What went wrong with the last delivery, if it failed.') problem?: string;
  @List(() => Warning, 'Only on registration: what looks like a mistake.') warning?: Warning[];
}

export class Delivery {
  @Text('The delivery’s id.', { required: true }) id!: string;
  @Text('The event’s id, which is also its `webhook-id` header.', { required: true }) eventId!: string;
  @OneOf([...EVENT_TYPES, ...LINE_EVENT_TYPES], 'The event’s type.', { required: true }) eventType!: string;
  @Instant('When the event happened.', { required: true }) eventTime!: string;
  @Text('The order that it is about. For the event of a line, `<provider>/<product id>`.', { required: true })
  orderId!: string;
  @OneOf(DELIVERY_STATUSES, '`failed` after three days of retries.', { required: true }) status!: string;
  @Whole('How often it has been tried.', { required: true }) attempts!: number;
  @Instant('When it was last tried.') triedAt?: string;
  @Text('Why the last try failed.') problem?: string;
}

export class DeliveryFilter extends CountedPaging {
  @OneOf(DELIVERY_STATUSES, 'Only those with this status.') status?: (typeof DELIVERY_STATUSES)[number];
  @Text('Only this order’s.') orderId?: string;
}

export class ReplayRequest {
  @Instant('Deliver again every event since this time that the subscription’s query admits.', {
    example: '2027-03-01T00:00:00Z',
  })
  from?: string;
  @Text('Or deliver this one again.') deliveryId?: string;
  @IdList('Or these.') deliveryIds?: string[];
  @OneOf(['failed'], 'Or all that were given up.') status?: 'failed';
}

export class Replayed {
  @Whole('How many events were queued, or are tried again.', { required: true }) queued!: number;
}
