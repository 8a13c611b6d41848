import { FreeObject, Instant, List, Nested, OneOf, Text, type Shape } from '#input';
import { CHANGE_KINDS, TASK_STATES, type ChangeKind, type JsonObject, type TaskContent } from '#model';
import { Extensible, LONG_TEXT, Note, Reason, Reference, RelatedParty, TimeSlot, Warning } from './common.dto.js';
import { Appointment, MAX_ITEMS, ProductOrderItem } from './item.dto.js';
import { AtProvider } from './order.dto.js';

class TaskCreate extends Extensible {
  @Nested(() => Reference, 'The order, by the gateway’s id.', { required: true }) productOrder!: Reference;
  @FreeObject('What only one dialect has. Each provider’s page in the docs lists its options.')
  providerOptions?: JsonObject;
}

export class CancelProductOrderCreate extends TaskCreate implements TaskContent {
  @Text('Why the order is cancelled.', { max: LONG_TEXT }) cancellationReason?: string;
  @Instant('When the customer asked for it. The cancellation is sent at once.') requestedCancellationDate?: string;
}

export class ChangeProductOrderCreate extends TaskCreate implements TaskContent {
  @OneOf(CHANGE_KINDS, 'What to do. An order’s `requiredAction` lists the kinds that answer it.', { required: true })
  kind!: ChangeKind;
  @Text('The `id` of the required action that this answers. With it, the answer is a 409 if the question has changed.')
  requiredActionId?: string;
  @Nested(() => Reason, 'For accept, decline and close.') reason?: Reason;
  @Nested(() => Appointment, 'For reschedule: the new visit.') appointment?: Appointment;
  @Instant('For reschedule: the new date.') requestedCompletionDate?: string;
  @Nested(() => TimeSlot, 'For reschedule: the new time slot.') requestedTimeSlot?: TimeSlot;
  @List(() => ProductOrderItem, 'For amend and reschedule: items to add, modify or delete.', { max: MAX_ITEMS })
  productOrderItem?: ProductOrderItem[];
  @List(() => Note, 'For addInformation.') note?: Note[];
  @List(() => RelatedParty, 'For addInformation.') relatedParty?: RelatedParty[];
}

/** Adds what the gateway writes to what the CRM wrote. */
function asTask(created: Shape): Shape {
  class Task extends created {
    @Text('The task’s id.', { required: true }) id!: string;
    @Text('The task’s address.', { required: true }) href!: string;
    @OneOf(TASK_STATES, '`done` when granted, `terminatedWithError` when not.', { required: true }) state!: string;
    @List(() => Reason, 'Why it ended as it did.') stateReason?: Reason[];
    @Text('The order’s provider.', { required: true }) provider!: string;
    @Nested(() => AtProvider, 'The task at the provider.', { required: true }) providerTask!: AtProvider;
    @Instant('When the gateway accepted it.', { required: true }) requestDate!: string;
    @List(() => Warning, 'What the provider does not get, and what looks like a mistake.', { required: true })
    warning!: Warning[];
  }
  return Task;
}

export class CancelProductOrder extends asTask(CancelProductOrderCreate) {
  @Instant('When the order was cancelled.') effectiveCancellationDate?: string;
}

export class ChangeProductOrder extends asTask(ChangeProductOrderCreate) {}
