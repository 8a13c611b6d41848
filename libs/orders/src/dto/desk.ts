import { Max, Min } from 'class-validator';
import { AnyJson, Decimal, Flag, FreeObject, Instant, List, Nested, OneOf, Paging, Text, Whole } from '#input';
import { CHANGE_KINDS, isFinal, ORDER_STATES } from '#model';
import { Warning } from './common.js';
import { MAX_ITEMS } from './item.js';

class PreviewedRequest {
  @Text('The HTTP method.', { required: true }) method!: string;
  @Text('The path, after the provider’s base URL.', { required: true }) path!: string;
  @FreeObject('The body, in the provider’s dialect.', { required: true }) body!: unknown;
}

export class Preview {
  @Text('The provider that would get the order.', { required: true }) provider!: string;
  @Nested(() => PreviewedRequest, 'What it would be sent. The reference in it is a stand-in.', { required: true })
  request!: PreviewedRequest;
  @FreeObject('The order in the provider’s terms, if a catalogue offer or an installed product was expanded.')
  expansion?: object;
  @List(() => Warning, 'What the provider would not get.', { required: true }) warning!: Warning[];
}

export const TIMELINE_KINDS = ['event', 'expansion', 'request', 'reply', 'notification', 'decision'] as const;

export class TimelineEntry {
  @Text('Its id within the order’s timeline.', { required: true }) id!: string;
  @Instant('When, by the gateway’s clock.', { required: true }) at!: string;

  @OneOf(
    TIMELINE_KINDS,
    'An `event` is a change that the CRM can see; a `decision` is the gateway’s or an operator’s.',
    { required: true },
  )
  kind!: (typeof TIMELINE_KINDS)[number];

  @Text('What happened.', { required: true }) summary!: string;
  @Text('The name of the API key that caused it.') actor?: string;
  @Text('The task concerned.') taskId?: string;
  @Text('The notification, for a replay.') notificationId?: string;
  @AnyJson('The exact request, reply or notification, without credentials. Gone after the retention period.')
  detail?: unknown;

  @Whole('Set when `detail` is left out of a page for its size, in bytes. Ask for the entry by its `id` to get it.')
  omittedBytes?: number;
}

export class TimelinePaging extends Paging {
  @Whole('How many to return: 1000 unless given.')
  @Min(1, { message: 'This must be 1 or more.' })
  @Max(1000, { message: 'This must be at most 1000.' })
  declare limit?: number;
}

export class PossibleAction {
  @OneOf(['cancel', ...CHANGE_KINDS], '`cancel` is a cancelProductOrder, the rest are kinds of changeProductOrder.', {
    required: true,
  })
  kind!: string;
  @Flag('Whether it would be accepted now.', { required: true }) allowed!: boolean;
  @Text('Why not.') reason?: string;
}

const RESOLUTIONS = ['link', 'unlink', 'resend', 'abandon', 'setState'] as const;
const ENDINGS = [...ORDER_STATES.filter(isFinal), 'done', 'terminatedWithError'] as const;

class DeliveredProduct {
  @Text('The item’s id in the order, or in its expansion.', { required: true }) itemId!: string;
  @Text('The provider’s id for the product.', { required: true }) productId!: string;
}

export class Resolution {
  @OneOf(
    RESOLUTIONS,
    '`link`: the provider has it, under this id; it also corrects a link, and revives an order that was ended here. ' +
      '`unlink`: the id is wrong and the right one is not known, so the outcome is unknown again. ' +
      '`resend`: the provider has not got it; if that is wrong, it is ordered twice. `abandon`: give it up as failed. ' +
      '`setState`: the provider gave its final state in some other way.',
    { required: true },
  )
  resolution!: (typeof RESOLUTIONS)[number];

  @Text('For `link` on an order: the provider’s id for it.') providerOrderId?: string;
  @Text('Resolves this task of the order, not the order itself.') taskId?: string;
  @Text('For `link` on a task: the provider’s id for it, if known.') providerTaskId?: string;
  @OneOf(ENDINGS, 'For `setState`. The last two are for a task.') state?: (typeof ENDINGS)[number];

  @List(() => DeliveredProduct, 'For `setState` with `completed`: the ids that put a new line in the inventory.', {
    max: MAX_ITEMS,
  })
  products?: DeliveredProduct[];

  @Text('What the provider said, for the timeline. Required for `setState`.', { max: 2000 }) note?: string;
}

class StateCount {
  @Text('The provider.', { required: true }) provider!: string;
  @OneOf(ORDER_STATES, 'The state.', { required: true }) state!: string;
  @Whole('How many orders are in it.', { required: true }) orders!: number;
}

class DayCount {
  @Text('The UTC day on which the orders were placed.', { required: true }) day!: string;
  @Text('The provider.', { required: true }) provider!: string;
  @Whole('How many were placed.', { required: true }) orders!: number;
  @Whole('How many of them are completed.', { required: true }) completed!: number;
  @Decimal('Their mean time from acceptance to completion.') meanSecondsToComplete?: number;
}

export class Statistics {
  @List(() => StateCount, 'All orders, by provider and state.', { required: true }) byState!: StateCount[];
  @List(() => DayCount, 'The last 90 days, oldest first. Days with no order are left out.', { required: true })
  byDay!: DayCount[];
}
