import { instant, readEach, readRef, text, word, type WireObject } from '#adapter';
import {
  extend,
  isFinal,
  unlessBlank,
  unlessEmpty,
  type JsonObject,
  type OrderAttributes,
  type OrderState,
  type Party,
  type ProviderDates,
  type Report,
} from '#model';
import { TITLE, wireObject, ZONE } from './buyer.js';
import { signsOfDuplicate } from './codes.js';
import { errorNotes, plainNotes } from './notes.js';
import { lineReferences, openErrors, readPart } from './progress.js';
import { readQuestions, settledQuestions } from './questions.js';
import { orangesParties, readItem, readParty } from './read-item.js';
import { readPrices, readRefs, readRefWith } from './read-values.js';
import { overcomeNotes, readReasons } from './reasons.js';
import type { Roles } from './roles.js';
import { findOrderState, orderState } from './states.js';

export function readOrder(body: unknown, roles: Roles): Report | undefined {
  const order = wireObject(body);
  const providerOrderId = order.text('id');
  if (providerOrderId === undefined) return undefined;

  const said = text(order.raw.state);
  const known = order.state('state', findOrderState);
  const own = readPart(order);
  const items = readEach(order.list('productOrderItem'), (wire) => {
    const itemId = wire.text('id');
    return itemId === undefined ? undefined : extend(readPart(wire, itemId), { itemId });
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
    ...signsOfDuplicate(errors),
    dates: readDates(order, own.state),
    attributes: readAttributes(order, own.state),
    details: unlessBlank({
      orderDate: order.instant('orderDate'),
      expectedFulfillmentStartDate: order.instant('expectedFulfillmentStartDate'),
      // Orange accepts no requested date and sets this value itself, so it must not replace the CRM's date.
      requestedCompletionDate: order.instant('requestedCompletionDate'),
      externalIdentifier: readOtherIdentifiers(order),
      ...lineReferences(milestones),
    }),
    memo: unlessBlank({ href: order.text('href') }),
    items: unlessEmpty(items.map(({ itemId, wire }) => readItem(itemId, wire, roles))),
    parties: readParties(order, roles),
    milestones: unlessEmpty(milestones),
    alerts: unlessEmpty(alerts),
    questions: unlessEmpty(readQuestions(own, items)),
    settled: unlessEmpty([...parts.flatMap(settledQuestions), ...items.flatMap(overcomeNotes)]),
    notes: unlessEmpty([...parts.flatMap(({ wire }) => plainNotes(wire)), ...pastNotes]),
    remark:
      unknownState(order.raw) ??
      items.map(({ itemId, wire }) => unknownState(wire.raw, `item ${itemId}`)).find(Boolean),
    ...order.unread(),
  };
}

/** An ended order shows only the end date that matches its state, so any other end date also goes to `unmapped`. */
function readDates(order: WireObject, state: OrderState | undefined): ProviderDates | undefined {
  const readEnd = (name: string, end: OrderState): string | undefined =>
    state === undefined || state === end || !isFinal(state) ? order.instant(name) : instant(order.raw[name], ZONE);
  return unlessBlank({
    expectedCompletionDate: order.instant('expectedCompletionDate'),
    completionDate: readEnd('completionDate', 'completed'),
    cancellationDate: readEnd('cancellationDate', 'cancelled'),
  });
}

function readAttributes(order: WireObject, state: OrderState | undefined): OrderAttributes | undefined {
  // United Way's documentation spells this attribute in two ways.
  order.echo('productOrderSpecification');
  order.echo('productorderSpecification');
  order.echo('instantSyncProductOrder');
  // Until the order is cancelled, this repeats the reason in a request to cancel, which Orange may yet turn down.
  order.echo('cancellationReason');
  return unlessBlank({
    description: order.text('description'),
    priority: order.text('priority'),
    category: order.text('category'),
    requestedStartDate: order.instant('requestedStartDate'),
    cancellationReason: state === 'cancelled' ? order.text('cancellationReason') : undefined,
    agreement: readRefs(order, 'agreement'),
    billingAccount: readRef(order.object('billingAccount')),
    channel: unlessEmpty(readEach(order.list('channel'), (channel) => readRefWith('role', channel))),
    orderTotalPrice: readPrices(order, 'orderTotalPrice'),
    productOfferingQualification: readRefs(order, 'productOfferingQualification'),
  });
}

/** Reads the parties that Orange added. The canonical order shows only one of them per role. */
function readParties(order: WireObject, roles: Roles): Party[] | undefined {
  return orangesParties(
    readEach(order.list('relatedParty'), readParty, ({ role }) => word(role)),
    roles,
  );
}

function readReference(order: WireObject): string | undefined {
  const identifier = ourIdentifier(order);
  identifier?.use('externalIdentifierType');
  identifier?.echo('owner');
  return identifier?.text('id');
}

function ourIdentifier(order: WireObject): WireObject | undefined {
  return order
    .list('externalIdentifier')
    .find(({ raw }) => (word(raw.externalIdentifierType) ?? 'customeridentifier') === 'customeridentifier');
}

function readOtherIdentifiers(order: WireObject): JsonObject[] | undefined {
  const ours = ourIdentifier(order);
  const others = order.list('externalIdentifier').filter((identifier) => identifier !== ours);
  return unlessEmpty(
    others.map((identifier) => ({
      id: identifier.text('id'),
      externalIdentifierType: identifier.text('externalIdentifierType'),
      owner: identifier.text('owner'),
    })),
  );
}

/** Returns a remark if the order or item has a state that we do not know. */
export function unknownState(owner: JsonObject, what = 'the order'): string | undefined {
  const said = text(owner.state);
  return said === undefined || orderState(said) ? undefined : `${TITLE} gives ${what} the unknown state "${said}".`;
}
