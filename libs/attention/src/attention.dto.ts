import { FreeObject, IdList, Instant, OneOf, Paging, Text, Whole } from '#input';
import type { Params } from '#model';
import { ATTENTION_CODES } from './attention-messages.js';
import { ATTENTION_KINDS } from './attention.entity.js';

const STATUSES = ['open', 'dismissed', 'closed'] as const;

export class Attention {
  @Text('The item’s id.', { required: true }) id!: string;
  @OneOf(ATTENTION_KINDS, 'What happened. The runbook has a section for each kind.', { required: true }) kind!: string;
  @OneOf(
    ATTENTION_CODES,
    'Which message this is. Absent if release 0.3.0 or an earlier one raised it, or if it was erased.',
  )
  code?: string;
  @FreeObject('The values that the message mentions, by name. The runbook lists them for each code.') params?: Params;
  @Text('What happened and what to do.', { required: true }) message!: string;
  @OneOf(STATUSES, '`closed` once the cause is gone.', { required: true }) status!: string;
  @Text('The provider concerned.') provider?: string;
  @Text('The order concerned.') orderId?: string;
  @Text('The task concerned.') taskId?: string;
  @Text('The notification concerned, or the first of them.') notificationId?: string;
  @Whole('How many notifications it stands for. List them by `attentionId`.') notifications?: number;
  @Text('The hub subscription concerned.') subscriptionId?: string;
  @Instant('When it was raised.', { required: true }) openedAt!: string;
  @Instant('When the cause went away.') closedAt?: string;
  @Text('The name of the key that dismissed it.') dismissedBy?: string;
  @Text('Why it was dismissed.') note?: string;
}

export class AttentionFilter extends Paging {
  @OneOf(STATUSES, '`open` unless given.') status?: (typeof STATUSES)[number];
  @OneOf(ATTENTION_KINDS, 'Only this kind.') kind?: (typeof ATTENTION_KINDS)[number];
  @Text('Only this provider’s.') provider?: string;
  @Text('Only this order’s.') orderId?: string;
}

export class Dismissal {
  @Text('Why nothing more needs doing.', {
    required: true,
    max: 2000,
    example: 'Confirmed with the provider by phone.',
  })
  note!: string;
}

export class BulkDismissal extends Dismissal {
  @IdList('These items.') ids?: string[];
  @OneOf(ATTENTION_KINDS, 'The open items of this kind.') kind?: (typeof ATTENTION_KINDS)[number];
  @Text('The open items of this provider.') provider?: string;
  @Text('The open items of this order.') orderId?: string;
}

export class Dismissed {
  @Whole('How many open items matched.', { required: true }) dismissed!: number;
}
