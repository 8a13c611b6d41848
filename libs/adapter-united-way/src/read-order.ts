import { instant, object, objects, readRef, text, word, type ProviderReply } from '#adapter';
import { extend, unlessBlank, unlessEmpty, type JsonObject, type OrderAttributes, type Report } from '#model';
import { TITLE, ZONE } from './buyer.js';
import { isDuplicate } from './codes.js';
import { errorNotes, plainNotes } from './notes.js';
import { lineReferences, openErrors, readPart } from './progress.js';
import { readQuestions, settledQuestions } from './questions.js';
import { readItem, readOrangesParties } from './read-item.js';
import { readEach, readPrice, readRefs, readRefWith } from './read-values.js';
import { overcomeNotes, readReasons } from './reasons.js';
import type { Roles } from './roles.js';
import { orderState } from './states.js';
import { unmappedInOrder } from './unmapped.js';

export function readOrder(body: unknown, roles: Roles, headers?: ProviderReply['headers']): Report | undefined {
  const order = object(body);
  const providerOrderId = text(order.id) ?? idInLocation(headers);
  if (providerOrderId === undefined) return undefined;

  const said = text(order.state);
  const known = orderState(said);
  const own = readPart(order);
  const items = objects(order.productOrderItem).flatMap((wire) => {
    const itemId = text(wire.id);
    return itemId === undefined ? [] : extend(readPart(wire, itemId), { itemId });
  });
  const parts = [own, ...items];
  const alerts = parts.flatMap((part) => part.alerts);
  const milestones = parts.flatMap((part) => part.milestones);
  const errors = [...parts.flatMap(({ wire }) => errorNotes(wire)).map(({ reason }) => reason), ...openErrors(alerts)];
  const { reasons, pastNotes } = readReasons(own, items);

  return {
    providerOrderId,
    reference: readReference(order),
    state: known && said !== undefined ? { word: said, ...known } : undefined,
    reasons: unlessEmpty(reasons),
    maybeDuplicate: errors.some(isDuplicate) || undefined,
    dates: unlessBlank({
      expectedCompletionDate: instant(order.expectedCompletionDate, ZONE),
      completionDate: instant(order.completionDate, ZONE),
      cancellationDate: instant(order.cancellationDate, ZONE),
    }),
    attributes: readAttributes(order),
    details: unlessBlank({
      orderDate: instant(order.orderDate, ZONE),
      expectedFulfillmentStartDate: instant(order.expectedFulfillmentStartDate, ZONE),
      // Orange takes no date and makes this one up, so it must not replace the CRM's.
      requestedCompletionDate: instant(order.requestedCompletionDate, ZONE),
      externalIdentifier: readOtherIdentifiers(order),
      ...lineReferences(milestones),
    }),
    memo: unlessBlank({ href: text(order.href) }),
    items: unlessEmpty(items.map(({ itemId, wire }) => readItem(itemId, wire, roles))),
    parties: readOrangesParties(order.relatedParty, roles),
    milestones: unlessEmpty(milestones),
    alerts: unlessEmpty(alerts),
    questions: unlessEmpty(readQuestions(own, items)),
    settled: unlessEmpty([...parts.flatMap(settledQuestions), ...items.flatMap(overcomeNotes)]),
    notes: unlessEmpty([...parts.flatMap(({ wire }) => plainNotes(wire)), ...pastNotes]),
    unmapped: unmappedInOrder(order),
    remark: unknownState(order) ?? items.map(({ itemId, wire }) => unknownState(wire, `item ${itemId}`)).find(Boolean),
  };
}

function readAttributes(order: JsonObject): OrderAttributes | undefined {
  return unlessBlank({
    description: text(order.description),
    priority: text(order.priority),
    category: text(order.category),
    requestedStartDate: instant(order.requestedStartDate, ZONE),
    // Before the end it may be that of a cancellation which Orange goes on to drop.
    cancellationReason: orderState(order.state)?.state === 'cancelled' ? text(order.cancellationReason) : undefined,
    agreement: readRefs(order.agreement),
    billingAccount: readRef(order.billingAccount),
    channel: readEach(order.channel, (channel) => readRefWith('role', channel)),
    orderTotalPrice: readEach(order.orderTotalPrice, readPrice),
    productOfferingQualification: readRefs(order.productOfferingQualification),
  });
}

export function readReference(order: JsonObject): string | undefined {
  return text(ourIdentifier(order)?.id);
}

function ourIdentifier(order: JsonObject): JsonObject | undefined {
  return objects(order.externalIdentifier).find(
    ({ externalIdentifierType }) => (word(externalIdentifierType) ?? 'customeridentifier') === 'customeridentifier',
  );
}

function readOtherIdentifiers(order: JsonObject): JsonObject[] | undefined {
  const ours = ourIdentifier(order);
  return readEach(order.externalIdentifier, (identifier) => {
    const { id, externalIdentifierType: type, owner } = identifier;
    return identifier === ours ? undefined : { id: text(id), externalIdentifierType: text(type), owner: text(owner) };
  });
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
