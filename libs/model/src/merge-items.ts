import { latest, type Moment } from './moment.js';
import type { ItemProgress, Order } from './order.js';
import { compareText, later, record, recordOne } from './register.js';
import type { ItemReport, Report } from './report.js';
import { isCancelling, isFinal, rank, type OrderState } from './states.js';

export function mergeItems(order: Order, report: Report, moment: Moment): ItemProgress[] | undefined {
  if (!report.items?.length) return order.progress.items;
  const sent = new Set(order.plan.links.map((link) => link.wireId));
  const byId = new Map(order.progress.items?.map((item) => [item.wireId, item]));
  const { at } = moment;
  for (const news of report.items) {
    const held = byId.get(news.id) ?? { wireId: news.id };
    byId.set(news.id, {
      ...withState(held, news, report.state?.state, moment),
      productId: recordOne(held.productId, news.productId, at),
      productStatus: recordOne(held.productStatus, news.productStatus, at),
      appointment: recordOne(held.appointment, news.appointment, at),
      terms: recordOne(held.terms, news.terms?.length ? news.terms : undefined, at),
      added: sent.has(news.id) ? undefined : recordOne(held.added, news.item, at),
      characteristics: record(
        held.characteristics,
        news.characteristics?.map((characteristic) => [characteristic.name, characteristic]),
        at,
      ),
    });
  }
  return [...byId.values()].sort((a, b) => a.wireId.length - b.wireId.length || compareText(a.wireId, b.wireId));
}

function withState(
  held: ItemProgress,
  { state }: ItemReport,
  orderState: OrderState | undefined,
  moment: Moment,
): ItemProgress {
  if (state === undefined || isCancelling(state)) return held;
  if (isFinal(state)) return { ...held, final: held.final ?? state };
  if (moment.kind === 'overtaken') return held;
  // Only a state that differs from the order's is the item's own; otherwise it goes on following the order.
  const value = state === orderState ? null : state;
  return {
    ...held,
    state: later(held.state, { value, at: moment.at }, (a, b) => (a ? rank(a) : -1) - (b ? rank(b) : -1)),
    movedOnAt: state === 'pending' ? held.movedOnAt : latest(held.movedOnAt, moment.at),
  };
}
