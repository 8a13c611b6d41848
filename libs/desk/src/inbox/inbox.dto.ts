import { Attention, Dismissal } from '#attention';
import { Flag, IdList, Instant, Nested, OneOf, Paging, Text, TextList, Whole } from '#input';
import { RESOLUTIONS } from '#orders';
import { OrderSummary, TaskSummary } from '../orders/order-summary.dto.js';

export const INBOX_KINDS = ['question', 'leaving', 'refused', 'late', 'attention'] as const;
export type InboxKind = (typeof INBOX_KINDS)[number];

export const URGENCIES = ['high', 'normal', 'low'] as const;

export class NewDeskNote {
  @Text('What colleagues should know. It goes to no provider.', { required: true, max: 2000 }) text!: string;
}

export class DeskNote extends NewDeskNote {
  @Text('The order.', { required: true }) orderId!: string;
  @Instant('When it was written.', { required: true }) at!: string;
  @Text('Who wrote it.', { required: true }) actor!: string;
}

export class InboxItem {
  @Text('The same for as long as the item waits.', { required: true }) id!: string;
  @OneOf(
    INBOX_KINDS,
    'A provider’s `question`, a customer `leaving`, a task that was `refused`, an order that is `late`, or any other `attention` item.',
    { required: true },
  )
  kind!: InboxKind;
  @OneOf(
    URGENCIES,
    '`high` stops many orders, risks a second line or lapses within three days. `low` holds nothing up.',
    {
      required: true,
    },
  )
  urgency!: (typeof URGENCIES)[number];
  @Instant('Since when it has waited.', { required: true }) since!: string;
  @Instant('When it should be settled.', { required: true }) dueBy!: string;
  @Flag('Whether that is the provider’s deadline. If not, it is the desk’s own target.', { required: true })
  isDeadline!: boolean;
  @Flag('Whether it can be dismissed. A question on an open order can only be answered.', { required: true })
  canDismiss!: boolean;
  @Text('The provider concerned.') provider?: string;
  @Nested(() => OrderSummary, 'The order concerned.') order?: OrderSummary;
  @Nested(() => TaskSummary, 'The task concerned.') task?: TaskSummary;
  @Nested(() => Attention, 'The attention item behind it.') attention?: Attention;
  @TextList('The kinds of task that its order takes now.', { required: true }) allowedTasks!: string[];
  @TextList('What an operator can decide now about its task, or else its order.', { required: true, enum: RESOLUTIONS })
  resolutions!: string[];
  @Nested(() => DeskNote, 'The latest note on its order.') note?: DeskNote;
}

export class InboxFilter extends Paging {
  @OneOf(INBOX_KINDS, 'Only this kind.') kind?: InboxKind;
  @Text('Only this provider’s.') provider?: string;
  @Text('Only this order’s.') orderId?: string;
}

export class InboxCounts implements Record<InboxKind, number> {
  @Whole('Orders that wait for an answer.', { required: true }) question!: number;
  @Whole('Customers who are leaving.', { required: true }) leaving!: number;
  @Whole('Tasks that were refused.', { required: true }) refused!: number;
  @Whole('Late orders.', { required: true }) late!: number;
  @Whole('Other attention items.', { required: true }) attention!: number;
}

export class InboxDismissal extends Dismissal {
  @IdList('The items.', { required: true }) ids!: string[];
}
