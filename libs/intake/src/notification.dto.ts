import { AnyJson, CountedPaging, FreeObject, IdList, Instant, OneOf, Text, Whole } from '#input';
import type { Params } from '#model';
import { NOTIFICATION_STATUSES } from './notification.entity.js';

export class Notification {
  @Text('The gateway’s id for it.', { required: true }) id!: string;
  @Text('Who sent it.', { required: true }) provider!: string;
  @Instant('When it arrived.', { required: true }) receivedAt!: string;
  @OneOf(NOTIFICATION_STATUSES, 'What became of it. An `unmatched` one is applied as soon as its order is known.', {
    required: true,
  })
  status!: string;
  @Text('The provider’s id for the event.') eventId?: string;
  @Text('The provider’s name for the event.') eventType?: string;
  @Text('The order that it is about.') orderId?: string;
  @Text('Why it has changed nothing, or what was wrong with it.') problem?: string;
  @Text('Which problem that is. The runbook lists the codes.') problemCode?: string;
  @FreeObject('The values that the problem mentions, by name.') problemParams?: Params;
  @AnyJson('What was sent; only when one notification is asked for.') body?: unknown;
}

export class NotificationFilter extends CountedPaging {
  @OneOf(NOTIFICATION_STATUSES, 'Only those with this status.') status?: (typeof NOTIFICATION_STATUSES)[number];
  @Text('Only this provider’s.') provider?: string;
  @Text('Only this order’s.') orderId?: string;
  @Text('Only those that this attention item stands for.') attentionId?: string;
  @Text('With `provider`: only those that match no order, and name this id of the provider’s.')
  providerOrderId?: string;
}

export class BulkReplay {
  @IdList('These notifications.') ids?: string[];
  @OneOf(NOTIFICATION_STATUSES, 'Those with this status.') status?: (typeof NOTIFICATION_STATUSES)[number];
  @Text('Those of this provider.') provider?: string;
  @Text('Those of this order.') orderId?: string;
  @Text('Those that this attention item stands for.') attentionId?: string;
}

export class ReplayQueued {
  @Whole('How many will be processed again. One whose body has been erased is left out.', { required: true })
  queued!: number;
}
