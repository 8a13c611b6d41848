import { isDeepStrictEqual } from 'node:util';
import type { Call, Reply } from '../kit/index.js';
import { read, refusal } from './errors.js';
import { notifyState } from './notifications.js';
import { etagOf, type Item, moveTo, type OplKit, type OplOrder, represent, type Resource } from './order.js';
import { reviseEstimate } from './questions.js';
import { patchable, patchedItems } from './schema.js';

type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** RFC 7386: objects merge, null removes, and anything else, a list too, replaces. */
function merge(target: unknown, patch: Json): Json {
  const merged = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else merged.set(key, isObject(value) ? merge(merged.get(key), value) : value);
  }
  return Object.fromEntries(merged);
}

/** A field that cannot be patched may still be repeated, as OPL validates after merging. */
function requireUnchanged(before: Json, after: Json, except: string[], path = ''): void {
  const changed = Object.keys({ ...before, ...after }).find(
    (key) => !except.includes(key) && !isDeepStrictEqual(before[key], after[key]),
  );
  if (changed !== undefined) throw refusal(24, `${path}${changed} cannot be changed`);
}

/** The list must have every item. As in OPL's own sample, an item may be given by its id and appointment alone. */
function mergeItems(current: Item[], merged: Json): Item[] {
  const given = read(patchedItems, merged).orderItem;
  const items = current.map((item) => {
    const patch = given.find(({ id }) => id === item.id);
    if (!patch) throw refusal(-1, `orderItem replaces the whole list, and item ${item.id} would be lost`);
    if (item.appointment && !patch.appointment) throw refusal(-1, `Item ${item.id} would lose its appointment`);
    requireUnchanged({ ...item }, merge(item, patch), ['appointment'], `orderItem ${item.id}: `);
    return { ...item, appointment: patch.appointment };
  });
  if (given.length > current.length) throw refusal(24, 'orderItem cannot gain items');
  return items;
}

const appointments = (resource: Resource): string[] =>
  resource.orderItem.flatMap((item) => (item.state === 'cancelled' ? [] : (item.appointment?.id ?? [])));

function requireAnswer({ data: { question, resource: before } }: OplOrder, after: Resource): void {
  const [was, is] = [appointments(before), appointments(after)];
  if (question === 'failed-visit') {
    if (is.length > 0 && !is.some((id) => was.includes(id))) return;
    throw refusal(-1, 'Resuming after a failed visit needs a new appointment, on every item that had one');
  }
  if (question === 'cost-estimate' || question === 'proposed-date') return;
  const addsNote = after.note?.some(({ text }) => !before.note?.some((note) => note.text === text));
  if (!addsNote && (after.documents?.length ?? 0) <= (before.documents?.length ?? 0)) {
    throw refusal(-1, 'Resuming needs the information that was asked for, as a new document or note');
  }
}

function apply(kit: OplKit, order: OplOrder, patch: Json): void {
  const { resource, question, process } = order.data;
  const current = represent(order);
  const merged = merge(current, patch);
  requireUnchanged(current, merged, [...Object.keys(patchable.shape), 'orderItem', 'state']);
  const { state } = merged;
  if (state !== 'pending' && state !== 'inprogress' && state !== 'cancelled') {
    throw refusal(24, 'state can be changed only to inprogress or cancelled');
  }
  const { externalId, description, note, documents } = read(patchable, merged);
  const lost = resource.documents?.find(({ id }) => !documents?.some((document) => document.id === id));
  if (lost) throw refusal(-1, `documents replaces the whole list, and document ${lost.id} would be lost`);
  const orderItem = mergeItems(resource.orderItem, merged);
  const patched = { ...resource, externalId, description, note, documents, orderItem };
  const mayRebook = question === 'failed-visit' || question === 'proposed-date';
  if (!mayRebook && !isDeepStrictEqual(appointments(resource), appointments(patched))) {
    throw refusal(-1, 'An appointment can be changed only after a failed visit, or for a proposed date');
  }
  if (state === 'inprogress') requireAnswer(order, patched);

  order.data.resource = patched;
  if (state === 'pending') return;
  const steps = kit.steps.remaining(order);
  kit.steps.plan(order, steps.slice(steps.findIndex(({ name }) => name === 'lapse') + 1));
  moveTo(kit, order, state);
  // The step tables announce only these two refusals. Otherwise the reply is all that the buyer hears.
  if (state === 'cancelled' && (question === 'cost-estimate' || process === 'assistance')) notifyState(kit, order);
}

export function patchOrder(kit: OplKit, { params: { id = '' }, headers, body }: Call): Reply {
  const order = kit.orders.get(id);
  if (!order) throw refusal(60, `There is no order ${id}`);
  if (order.data.foreign) throw refusal(50, `Order ${id} is another operator's`);
  const ifMatch = headers['if-match'];
  if (!ifMatch) throw refusal(25, 'The If-Match header is required');
  if (!isObject(body)) throw refusal(22, 'The body must be a JSON object');

  const current = (status: number): Reply => ({
    status,
    headers: { etag: etagOf(order) },
    body: structuredClone(represent(order)),
  });
  reviseEstimate(kit, order);
  if (ifMatch !== etagOf(order)) return current(412);
  if (order.state !== 'pending') throw refusal(-1, `Only a pending order can be changed, and this is ${order.state}`);
  apply(kit, order, body);
  return current(200);
}
