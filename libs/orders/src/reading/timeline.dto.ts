import { Max, Min } from 'class-validator';
import { AnyJson, FreeObject, Instant, OneOf, Paging, Text, Whole } from '#input';
import type { Params } from '#model';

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
  @Text('Which `decision` this is, or the `problemCode` of a `notification`. The runbook lists them.') code?: string;
  @FreeObject('The values that go with `code`, by name.') params?: Params;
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
