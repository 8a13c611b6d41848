import { Reason, RequiredAction } from '#dto';
import { AnyJson, FreeObject, Instant, List, OneOf, Text } from '#input';
import { CHANGE_KINDS, ORDER_ATTENTION_CODES, ORDER_STATES, TASK_STATES, type Params } from '#model';
import { DECISION_CODES } from '#orders';

export class Change {
  @Text('The attribute of the order.', { required: true }) name!: string;
  @AnyJson(
    'Its new value; of a list or an object, only what is new in it. For items, how many were added. Left out for parties.',
  )
  value?: unknown;
}

export class HistoryEntry {
  @Text('The id of its entry on the timeline.', { required: true }) id!: string;
  @Instant('When.', { required: true }) at!: string;
  @OneOf(['placed', 'state', 'changed', 'question', 'taskRequested', 'taskState', 'decision'], 'What happened.', {
    required: true,
  })
  type!: 'placed' | 'state' | 'changed' | 'question' | 'taskRequested' | 'taskState' | 'decision';
  @Text('Who caused it.') actor?: string;
  @OneOf(ORDER_STATES, 'For `state`: the new one.') state?: string;
  @OneOf(['cancel', ...CHANGE_KINDS], 'The kind of the task concerned.') taskKind?: string;
  @OneOf(TASK_STATES, 'For `taskState`: the new one.') taskState?: string;
  @List(() => Reason, 'Why the order or task came to its state.') reasons?: Reason[];
  @List(() => Change, 'For `changed`. Values are gone after the retention period.') changes?: Change[];
  @List(() => RequiredAction, 'For `question`: the first ten things asked.') questions?: RequiredAction[];
  @Text(
    'For `decision`: what the gateway or an operator decided. For `changed`: its summary, if `changes` is not known.',
  )
  text?: string;
  @OneOf(
    [...DECISION_CODES, ...ORDER_ATTENTION_CODES],
    'For `decision`: which text this is. Absent if release 0.3.0 or an earlier one wrote it.',
  )
  code?: string;
  @FreeObject('The values that the text mentions, by name. The runbook lists them for each code.') params?: Params;
}
