import type { FormField } from '#adapter';
import { fullName, type OrderItem, type Task } from '#model';
import type { Provider } from '#providers';
import { addressOf, siteIn, valueText } from '../describe.js';
import { valueAt } from '../forms/value-at.js';
import type { TaskSummary } from './order-summary.dto.js';

const VERBS = { add: 'Add', modify: 'Change to', delete: 'Take out', noChange: 'Keep' };
const MOST_DETAILS = 10;

export function summariseTask(task: Task, provider: Provider | undefined): TaskSummary {
  const { id, kind, state, requestDate, content } = task;
  const options = (provider?.dialect.forms.tasks[kind] ?? []).filter(({ path }) => path[0] === 'providerOptions');
  const details = [
    content.cancellationReason,
    content.reason?.text ?? content.reason?.code,
    content.appointment && `Appointment ${content.appointment.id}`,
    ...(content.productOrderItem ?? []).flatMap((item) => describeItem(item, provider)),
    ...(content.relatedParty ?? []).map((party) =>
      [fullName(party), party.phone ?? party.mobile].filter(Boolean).join(', '),
    ),
    ...options.map((field) => describeField(field, content)),
    ...(content.note ?? []).map(({ text }) => text),
  ];
  return {
    ...{ id, kind, state, requestDate },
    submission: task.sending.status,
    stateReason: task.reasons,
    details: details.flatMap((detail) => detail || []).slice(0, MOST_DETAILS),
    answered: task.question?.value.value,
    requestedCompletionDate: content.requestedCompletionDate,
    requestedTimeSlot: content.requestedTimeSlot,
  };
}

function describeItem(
  { id, action, productOffering, product }: OrderItem,
  provider: Provider | undefined,
): (string | undefined)[] {
  const what = productOffering?.id ?? (action === 'modify' ? undefined : `item ${id}`);
  return [
    what && `${VERBS[action]} ${what}`,
    addressOf(siteIn(product?.place), provider?.dialect.country)?.text,
    ...(product?.productCharacteristic ?? []).map(({ name, value }) => `${name}: ${valueText(value)}`),
  ];
}

function describeField({ path, label, choices }: FormField, content: object): string | undefined {
  const value = valueAt(content, path);
  if (value === undefined) return undefined;
  const text = [value].flat().map(valueText).join(', ');
  return `${label}: ${choices?.find((choice) => choice.value === text)?.label ?? text}`;
}
