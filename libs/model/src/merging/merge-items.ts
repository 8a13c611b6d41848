import { extend, unlessEmpty } from '../common/json.js';
import type { Order } from '../order/order.js';
import type { ItemProgress, Progress } from '../order/progress.js';
import type { ItemReport, Report, ReportedState } from '../order/report.js';
import { isCancelling, isFinal, rank } from '../order/states.js';
import { compareText, later, record, recordOne } from './stamped-values.js';
import { latest, type UpdateTime } from './update-time.js';

export function mergeItems(order: Order, report: Report, when: UpdateTime): ItemProgress[] | undefined {
  if (!report.items?.length) return order.progress.items;
  const sent = new Set(order.plan.links.map((link) => link.wireId));
  const byId = new Map(order.progress.items?.map((item) => [item.wireId, item]));
  const { at } = when;
  for (const itemReport of report.items) {
    const held = byId.get(itemReport.id) ?? { wireId: itemReport.id };
    const toAdded = sent.has(itemReport.id) ? itemReport.relationships?.filter(({ id }) => !sent.has(id)) : undefined;
    const next = extend(withState(held, itemReport, report.state, order.progress, when), {
      isUnneeded: held.isUnneeded ?? itemReport.isUnneeded,
      attributes: record(held.attributes, Object.entries(itemReport.attributes ?? {}), at),
      product: record(held.product, Object.entries(itemReport.product ?? {}), at),
      productId: mergeProductId(held.productId, itemReport, at),
      productStatus: recordOne(held.productStatus, itemReport.productStatus, at),
      appointment: recordOne(held.appointment, itemReport.appointment, at),
      terms: recordOne(held.terms, itemReport.terms?.length ? itemReport.terms : undefined, at),
      relationships: recordOne(held.relationships, unlessEmpty(toAdded), at),
      added: sent.has(itemReport.id) ? undefined : recordOne(held.added, itemReport.item, at),
      characteristics: record(
        held.characteristics,
        itemReport.characteristics?.map((characteristic) => [characteristic.name, characteristic]),
        at,
      ),
    });
    byId.set(itemReport.id, next);
  }
  return [...byId.values()].sort((a, b) => a.wireId.length - b.wireId.length || compareText(a.wireId, b.wireId));
}

function mergeProductId(
  held: ItemProgress['productId'],
  { productId, productIdIsFallback }: ItemReport,
  at: number,
): ItemProgress['productId'] {
  if (productId === undefined) return held;
  const next = productIdIsFallback ? { value: productId, at, isFallback: true } : { value: productId, at };
  if (held && held.isFallback !== next.isFallback) return held.isFallback ? next : held;
  return later(held, next);
}

function withState(
  held: ItemProgress,
  { state }: ItemReport,
  ofOrder: ReportedState | undefined,
  { status, clock }: Progress,
  when: UpdateTime,
): ItemProgress {
  if (state === undefined || isCancelling(state)) return held;
  if (isFinal(state)) {
    // An order keeps its first ending, so the items of a report that gives it another one count for as little.
    const isContradiction = status.final && ofOrder && isFinal(ofOrder.state) && ofOrder.state !== status.final.state;
    if (held.final && isContradiction) return held;
    const was = held.final && { value: held.final, at: held.finalAt ?? clock };
    const { value, at } = later(was, { value: state, at: when.at }, (a, b) => rank(a) - rank(b));
    return extend(held, { final: value, finalAt: at });
  }
  if (when.kind === 'overtaken') return held;
  // An item in the same state as its order is stored as `null`, so that it follows when only the order's state is
  // reported.
  const value = state === ofOrder?.state ? null : state;
  const hasMoved =
    (when.kind === 'event' && !ofOrder?.isRepeated) || state !== (held.state?.value ?? status.open?.value.state);
  return extend(held, {
    state: later(held.state, { value, at: when.at }, (a, b) => (a ? rank(a) : -1) - (b ? rank(b) : -1)),
    movedOnAt: state === 'pending' || !hasMoved ? held.movedOnAt : latest(held.movedOnAt, when.at),
  });
}
