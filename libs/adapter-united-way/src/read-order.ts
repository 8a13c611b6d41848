import { instant, object, objects, text, word, type ProviderReply } from '#adapter';
import { canonicalJson, unlessEmpty, type Alert, type JsonObject, type Note, type Reason, type Report } from '#model';
import { TITLE, ZONE } from './buyer.js';
import { errorNotes, isDuplicate, isErrorNote } from './codes.js';
import { openErrors, questionFor, readAlerts, readMilestones } from './progress.js';
import { readItem } from './read-item.js';
import { orderState } from './states.js';

const ENDED_BADLY = new Set<string | undefined>(['rejected', 'failed', 'cancelled']);

export function readOrder(body: unknown, headers?: ProviderReply['headers']): Report | undefined {
  const order = object(body);
  const providerOrderId = text(order.id) ?? idInLocation(headers);
  if (providerOrderId === undefined) return undefined;

  const said = text(order.state);
  const known = orderState(said);
  const items = objects(order.productOrderItem).flatMap((wire) => {
    const id = text(wire.id);
    return id === undefined ? [] : { id, wire, report: readItem(id, wire), alerts: readAlerts(wire, id) };
  });
  const ownAlerts = readAlerts(order);
  const [ownError] = openErrors(ownAlerts);
  const alerts = [...ownAlerts, ...items.flatMap((item) => item.alerts)];
  const reasons = readReasons(order, alerts);

  return {
    providerOrderId,
    reference: readReference(order),
    state: known && said !== undefined ? { ...known, word: said } : undefined,
    reasons: unlessEmpty(reasons),
    maybeDuplicate: [...reasons, ...openErrors(alerts)].some(isDuplicate) || undefined,
    dates: unlessBlank({
      expectedCompletionDate: instant(order.expectedCompletionDate, ZONE),
      completionDate: instant(order.completionDate, ZONE),
      cancellationDate: instant(order.cancellationDate, ZONE),
    }),
    details: unlessBlank({
      expectedFulfillmentStartDate: instant(order.expectedFulfillmentStartDate, ZONE),
      requestedCompletionDate: instant(order.requestedCompletionDate, ZONE),
    }),
    memo: unlessBlank({ href: text(order.href) }),
    items: unlessEmpty(items.map(({ report }) => report)),
    milestones: unlessEmpty([...readMilestones(order), ...items.flatMap(({ id, wire }) => readMilestones(wire, id))]),
    alerts: unlessEmpty(alerts),
    questions: unlessEmpty(
      items
        .filter(({ report }) => report.state === 'pending')
        .map((item) => questionFor(openErrors(item.alerts)[0] ?? errorNotes(item.wire)[0] ?? ownError, item.id)),
    ),
    notes: unlessEmpty(readNotes(order)),
    remark: unknownState(order) ?? items.map(({ id, wire }) => unknownState(wire, `item ${id}`)).find(Boolean),
  };
}

export function readReference(order: JsonObject): string | undefined {
  const ours = objects(order.externalIdentifier).find(
    ({ externalIdentifierType }) => (word(externalIdentifierType) ?? 'customeridentifier') === 'customeridentifier',
  );
  return text(ours?.id);
}

/** Says so if an order or an item has a state that we do not know. */
export function unknownState(owner: JsonObject, what = 'the order'): string | undefined {
  const said = text(owner.state);
  return said === undefined || orderState(said) ? undefined : `${TITLE} gives ${what} the unknown state "${said}".`;
}

/** A 201 names what it created in `Location`, which is enough when its body is missing. */
export function idInLocation(headers: ProviderReply['headers'] | undefined): string | undefined {
  return /\/(?:productOrder|cancelProductOrder|hub)\/([\w-]+)\/?$/i.exec(headers?.location ?? '')?.[1];
}

function readReasons(order: JsonObject, alerts: Alert[]): Reason[] {
  const notes = [order, ...objects(order.productOrderItem)].flatMap(errorNotes);
  const state = orderState(order.state)?.state;
  const cancelledFor = state === 'cancelled' ? text(order.cancellationReason) : undefined;
  const fallback = cancelledFor ? [{ text: cancelledFor }] : ENDED_BADLY.has(state) ? openErrors(alerts) : [];
  return [...new Map((unlessEmpty(notes) ?? fallback).map((reason) => [canonicalJson(reason), reason])).values()];
}

function readNotes(order: JsonObject): Note[] {
  return objects(order.note).flatMap((note) => {
    const said = text(note.text);
    if (said === undefined || isErrorNote(note)) return [];
    return { text: said, author: text(note.author), date: instant(note.date, ZONE) };
  });
}

function unlessBlank<T extends JsonObject>(values: T): T | undefined {
  return Object.values(values).some((value) => value !== undefined) ? values : undefined;
}
