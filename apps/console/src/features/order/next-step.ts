import type { Provider } from '../../api/reference-data.js';
import { day } from '../../words/dates.js';
import { customerStays, TASKS } from '../../words/vocabulary.js';
import type { Order } from './queries.js';

const ANSWERS = {
  costEstimate: 'accept or decline its cost estimate',
  appointment: 'agree a new date',
  information: 'give it what it asks for',
  providerChange: 'say whether the customer may leave',
  followUpOrder: 'place the order that activates the line',
};

/** What happens next, in a sentence that can be read to the customer. */
export function nextStep(order: Order, { name, timeZone, health }: Provider): string {
  const { waitsFor, requiredAction, tasks, dueDate, isLate, orderType } = order;
  const task = tasks.findLast(({ state }) => state === 'acknowledged' || state === 'inProgress');
  const stopped = health?.paused
    ? `sending to ${name} is resumed`
    : health?.status === 'down'
      ? `${name} can be reached again`
      : undefined;
  const work =
    orderType === 'terminate'
      ? 'end the line'
      : orderType === 'change'
        ? 'change the line'
        : orderType === 'assist'
          ? 'do the work'
          : 'install the line';
  const due = dueDate && day(dueDate, timeZone);

  switch (waitsFor) {
    case 'answer':
      return `${name} waits for us to ${ANSWERS[requiredAction[0]?.kind ?? 'information']}.`;
    case 'turn':
      return turn(order, name, timeZone, stopped);
    case 'person':
      if (order.stateReason?.some(({ code }) => code === 'cannotLeave' || code === 'awaitedOrderEnded'))
        return 'The order has not been sent, and one of us must decide what happens to it.';
      return `One of us must ask ${name} about this order, because the gateway cannot get further by itself.`;
    case 'sending':
      return stopped
        ? `The order leaves as soon as ${stopped}.`
        : `The gateway is sending the order, and keeps trying until ${name} takes it.`;
    case 'confirmation':
      return `The gateway is finding out whether ${name} got the order, and will not send it twice.`;
    case 'cancellation':
    case 'change': {
      const what = waitsFor === 'change' && task ? TASKS[task.kind].noun : 'cancellation';
      if (order.state === 'pendingCancellation') return `${name} has agreed to cancel the order, and is doing so.`;
      if (task?.submission === 'queued') return `Our ${what} leaves as soon as ${stopped ?? `${name} can take it`}.`;
      return `${name} has yet to decide on our ${what}${what === 'cancellation' ? '; until then the order stands' : ''}.`;
    }
    case 'hold':
      return `${name} has stopped work for now, and will tell us when it goes on.`;
    case 'acceptance':
    case 'delivery':
      if (isLate) return `${name} was to ${work} by ${due ?? ''}, and owes us a new date.`;
      if (waitsFor === 'acceptance') return `${name} has the order, and will check it before it starts to ${work}.`;
      return due ? `${name} is to ${work} by ${due}.` : `${name} is to ${work}, and has named no date yet.`;
    case undefined:
      return ending(order, name);
  }
}

function turn({ sendAt, stateReason = [] }: Order, name: string, timeZone?: string, stopped?: string): string {
  const conditions = [
    sendAt && `on ${day(sendAt, timeZone)}`,
    stateReason.some(({ code }) => code === 'waitsForOrder') && 'once the order before it is complete',
    stateReason.some(({ code }) => code === 'cannotLeave') && 'once nothing else is open on its line',
    stopped && `once ${stopped}`,
  ].filter(Boolean);
  return `The order goes to ${name} ${conditions.join(', and only ') || 'in a moment'}. Until then it can be corrected or cancelled.`;
}

function ending(order: Order, name: string): string {
  const { state, orderType, successor } = order;
  if (customerStays(order)) return 'The move is off: the customer stays with us, and keeps the line.';
  if (successor) return 'Nothing more happens on this order, because a later one has taken its place.';
  if (state === 'rejected') return `${name} will not carry this order out, so the customer needs a new one.`;
  if (state === 'failed') return 'The order could not be carried out, so the customer needs a new one.';
  if (state === 'cancelled') return 'Nothing more happens: the order is cancelled.';
  if (order.stateReason?.some(({ code }) => code === 'nothingDone' || code === 'partlyDone'))
    return `${name} calls the order completed, but has not done all of it. One of us must ask what the customer has got.`;
  if (state === 'partial') return `${name} carried out only a part of the order; what is missing needs a new one.`;
  if ((orderType === 'new' || orderType === 'switch') && order.lineId === undefined)
    return `The line is installed, but is not under Lines until we have its id: ask ${name} for it, and import the line.`;
  const result =
    orderType === 'terminate'
      ? 'the line has ended'
      : orderType === 'new' || orderType === 'switch'
        ? 'the line is installed'
        : 'the work is done';
  return `Nothing more needs doing: ${result}.`;
}
