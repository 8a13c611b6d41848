import type { Step } from '../kit/index.js';
import { type AdditionalState, rejection } from './codes.js';
import { addOnt, replaceOnt, replaceOntSilently } from './extra-items.js';
import { fulfil } from './fulfilment.js';
import { findLine } from './lines.js';
import { notifyItems, notifyState, notifyTask } from './notifications.js';
import { liveItems, moveTo, type OplKit, type OplOrder, type State } from './order.js';
import { type LineChange, publish } from './products.js';
import { ask, isQuestion, storyRtn } from './questions.js';
import { storyRejection } from './stories.js';
import { stillInstalled, verify } from './verification.js';

function announce(kit: OplKit, order: OplOrder, state: State, why?: AdditionalState): void {
  moveTo(kit, order, state, why);
  notifyState(kit, order);
}

function verifyFormally(kit: OplKit, order: OplOrder): void {
  const told = storyRejection(order.tags, order.data.code);
  const why = told ? rejection(told) : order.data.foreign ? undefined : verify(kit, order);
  announce(kit, order, why ? 'rejected' : 'inprogress', why);
}

function finish(kit: OplKit, order: OplOrder): void {
  const line = findLine(kit, 'id', order.data.lineId);
  if (order.tags.includes('fail')) announce(kit, order, 'failed', storyRtn(order, '2006'));
  else if (order.tags.includes('reject-after-visit')) announce(kit, order, 'rejected', storyRtn(order, '2005'));
  else if (line && !stillInstalled(order, line)) announce(kit, order, 'failed');
  else complete(kit, order, fulfil(kit, order, line));
}

function complete(kit: OplKit, order: OplOrder, change: LineChange): void {
  const inventoryFirst = order.tags.includes('inventory-first');
  if (inventoryFirst) publish(kit, change, order.id);
  announce(kit, order, 'completed');
  if (order.tags.includes('late-ids')) notifyItems(kit, order, liveItems(order));
  if (!inventoryFirst) publish(kit, change, order.id);
}

const EXITS = {
  done: { exitCode: '1', exitCodeDescription: 'Zamówienie anulowano' },
  failed: { exitCode: '2', exitCodeDescription: 'Na anulowanie jest za późno' },
};

function settleCancellation(kit: OplKit, order: OplOrder, id: string): void {
  if (order.tags.includes('cancel-race') && !order.final) finish(kit, order);
  const state = order.final || order.tags.includes('cancel-refused') ? 'failed' : 'done';
  for (const task of order.tasks) if (task.id === id) task.state = state;
  const details = order.tags.includes('cancel-terse') ? {} : { ...order.data.cancellations[id], ...EXITS[state] };
  notifyTask(kit, order, { '@type': 'CancelProductOrderTask', id, state, ...details });
  if (state === 'done') announce(kit, order, 'cancelled');
}

const ACTIONS: Record<string, (kit: OplKit, order: OplOrder, arg: string) => void> = {
  verify: verifyFormally,
  hold: (kit, order) => announce(kit, order, 'held'),
  release: (kit, order) => announce(kit, order, 'inprogress'),
  ask: (kit, order, question) => {
    if (isQuestion(question)) ask(kit, order, question);
  },
  lapse: (kit, order) => announce(kit, order, 'cancelled'),
  'add-ont': addOnt,
  'replace-ont': replaceOnt,
  'replace-ont-silently': (_kit, order) => replaceOntSilently(order),
  wait: () => undefined,
  finish,
  cancel: settleCancellation,
};

export function perform(kit: OplKit, order: OplOrder, { name, arg = '' }: Step): void {
  ACTIONS[name]?.(kit, order, arg);
}
