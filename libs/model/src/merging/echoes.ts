import { unlessBlank, unlessEmpty, type JsonObject } from '../common/json.js';
import { fullName, type Party } from '../order/content.js';
import { sentContent, type Order } from '../order/order.js';
import type { OrderAttributes, Report } from '../order/report.js';
import { valuesOf } from './stamped-values.js';
import { effectOf } from './task-effect.js';

// A provider's reports repeat what we sent, often with parts left out. We call that an echo. Echoes are dropped, so
// that they do not replace our fuller values. What the provider has really changed is shown beside ours.

/** Phone numbers are compared by this many last digits, which leaves out the country code and any leading zero. */
const PHONE_DIGITS = 8;
/** Unlike a name or a phone number, these come back as they were sent, apart from their letter case. */
const COMPARED_WHOLE = ['id', 'salutation', 'title', 'email'] as const;

/**
 * Drops the parties that we sent. They are recognised by id, since they may come back in another role or on another
 * item.
 */
export function withoutOurParties({ plan, progress }: Order, report: Report): Report {
  if (!report.parties && !report.items?.some(({ product }) => product?.relatedParty)) return report;
  const { relatedParty = [], productOrderItem } = sentContent(plan);
  const ours = new Set(
    [...relatedParty, ...productOrderItem.flatMap(({ product }) => product?.relatedParty ?? [])].flatMap(
      ({ id }) => id ?? [],
    ),
  );
  const theirs = (parties: Party[] = []): Party[] | undefined =>
    unlessEmpty(parties.filter(({ id }) => id === undefined || !ours.has(id)));
  // If the provider had replaced our parties and now echoes them again, an empty list clears its replacement.
  const items = report.items?.map((item) =>
    item.product?.relatedParty
      ? {
          ...item,
          product: {
            ...item.product,
            relatedParty:
              theirs(item.product.relatedParty) ?? (wasReported(progress, item.id, 'relatedParty') ? [] : undefined),
          },
        }
      : item,
  );
  return { ...report, parties: theirs(report.parties), items };
}

/**
 * Drops an item's agreement if it is the order's own or the configured one, which an adapter may have sent on the item.
 */
export function withoutOurAgreement({ plan, progress }: Order, report: Report): Report {
  if (plan.adopted || !report.items?.some(({ product }) => product?.agreement)) return report;
  const ours = sentContent(plan).agreement ?? [plan.configuredAgreement];
  const items = report.items.map((item) => {
    const hadOther = wasReported(progress, item.id, 'agreement');
    const isEcho = !hadOther && item.product?.agreement?.every(({ id }) => ours.some((own) => own?.id === id));
    return isEcho ? { ...item, product: unlessBlank({ ...item.product, agreement: undefined }) } : item;
  });
  return { ...report, items };
}

/** Whether an earlier report gave this attribute of an item's product. */
function wasReported({ items = [] }: Order['progress'], itemId: string, attribute: string): boolean {
  return items.find(({ wireId }) => wireId === itemId)?.product?.some(({ key }) => key === attribute) ?? false;
}

/**
 * Adds `changedParties` to the report's details: the echoed parties that match none that we sent, in the order or a
 * task.
 */
export function withChangedParties(order: Order, report: Report): Report {
  if (!report.echoedParties?.length) return report;
  const sent = sentContent(order.plan);
  const ours = [
    sent,
    ...sent.productOrderItem.map(({ product }) => product),
    ...order.progress.tasks.map(({ content }) => content),
  ].flatMap((holder) => holder?.relatedParty ?? []);
  const held = order.progress.details?.find(({ key }) => key === 'changedParties')?.value as Party[] | undefined;
  const changedParties = [
    ...(held ?? []).filter(({ role }) => !report.echoedParties?.some((party) => party.role === role)),
    ...report.echoedParties.filter((theirs) => !ours.some((party) => isEchoOf(party, theirs))),
  ];
  return (held ?? unlessEmpty(changedParties)) ? { ...report, details: { ...report.details, changedParties } } : report;
}

function isEchoOf(ours: Party, theirs: Party): boolean {
  const words = (party: Party): string[] =>
    fullName(party)
      ?.toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? [];
  const numbers = ({ phone, mobile }: Party): string[] =>
    [phone, mobile].flatMap((number) => number?.replace(/\D/g, '').slice(-PHONE_DIGITS) ?? []);
  const known = new Set([...words(ours), ...words({ ...ours, name: undefined })]);
  return (
    words(theirs).every((word) => known.has(word)) &&
    numbers(theirs).every((number) => numbers(ours).includes(number)) &&
    COMPARED_WHOLE.every(
      (name) => theirs[name] === undefined || theirs[name].toLowerCase() === ours[name]?.toLowerCase(),
    )
  );
}

/**
 * The order always shows the CRM's own description, priority, billing account and cancellation reason. This returns the
 * provider's values of those where they differ from ours, to be shown in `providerDetails`.
 */
export function changedAttributes(order: Order, reported: OrderAttributes): JsonObject | undefined {
  if (order.origin === 'provider' || Object.keys(reported).length === 0) return undefined;
  const { content } = order.plan;
  const descriptions = [content, ...order.progress.tasks.map((task) => effectOf(order, task))];
  const { tasks, reasons } = order.progress;
  const cancelledFor = tasks.flatMap((task) => task.content.cancellationReason ?? []);
  const shown = [...cancelledFor, ...valuesOf(reasons).flatMap((each) => each.map(({ text = '' }) => text))];
  const differs = {
    cancellationReason:
      cancelledFor.length > 0 && !shown.some((text) => text.startsWith(reported.cancellationReason ?? '')),
    description: content.description && !descriptions.some(({ description }) => description === reported.description),
    priority: content.priority && content.priority !== reported.priority,
    billingAccount: content.billingAccount && content.billingAccount.id !== reported.billingAccount?.id,
  };
  const changed = Object.entries(reported).filter(([name]) => differs[name as keyof typeof differs]);
  return changed.length > 0 ? Object.fromEntries(changed) : undefined;
}
