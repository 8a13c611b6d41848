import { objects, text, type OutgoingTask, type PlacedOrder, type ProviderRequest } from '#adapter';
import { unlessEmpty, type JsonObject, type Note, type TaskEffect, type TaskKind } from '#model';
import type { Buyer } from './buyer.js';
import { documentIds, optionText } from './options.js';
import { hasRtn } from './order-facts.js';
import { acceptedDate, asksTheSame, hidesEstimate } from './questions.js';
import { orderState } from './states.js';
import { wireItem, wireNote, wireOrder } from './submit.js';
import { recall, type Version } from './version.js';
import { reference, type WirePatch } from './wire.js';

/** A well-formed ETag that matches nothing. It makes OPL answer 412, and that reply contains the current order. */
const PLACEHOLDER_ETAG = '0'.repeat(32);

const ENCLOSING: readonly TaskKind[] = ['reschedule', 'addInformation'];

/**
 * Builds a task's first PATCH, with the stored ETag if that is safe and otherwise with the placeholder. A merge patch
 * replaces whole lists, so a patch with lists may use an ETag only if they were built from the order version that has
 * this ETag. The ETag is also unsafe if that version does not ask the question that the task answers.
 */
export function firstPatch(task: OutgoingTask, order: PlacedOrder, buyer: Buyer, now: Date): ProviderRequest {
  const last = recall(order.memo);
  const safe = last?.order ? stillAsks(last.order, task) : !replacesLists(task);
  if (last && safe) return patch(task, order, last, buyer, now);
  const guess = { etag: PLACEHOLDER_ETAG, order: bestKnown(order, last?.order, buyer, now) };
  return patch(task, order, guess, buyer, now);
}

export function patch(
  task: OutgoingTask,
  order: PlacedOrder,
  { etag, order: current = {} }: Version,
  buyer: Buyer,
  now: Date,
): ProviderRequest {
  const { appointmentId, documents, notes, description } = changes(task);
  const newDocuments = missingDocuments(current, documents).map((id) => reference('Document', id));
  const newNotes = (task.uncertain ? missingNotes(current, notes) : notes).map((note) => wireNote(note, now));
  const body: WirePatch = {
    '@type': 'WHProductOrder',
    '@baseType': 'ProductOrder',
    id: order.providerOrderId,
    externalId: order.id,
    description,
    state: targetState(task, order),
    orderItem: appointmentId
      ? objects(current.orderItem).map((item) => ({ ...item, appointment: reference('Appointment', appointmentId) }))
      : undefined,
    documents: documents.length > 0 ? [...objects(current.documents), ...newDocuments] : undefined,
    note: notes.length > 0 ? [...objects(current.note), ...newNotes] : undefined,
  };
  return {
    method: 'PATCH',
    path: `/productOrder/${encodeURIComponent(order.providerOrderId ?? '')}`,
    base: buyer.patchBase,
    headers: { 'Content-Type': 'application/merge-patch+json; charset=UTF-8', 'If-Match': etag },
    body,
  };
}

/**
 * A PATCH cannot carry a date or a party, so it changes the order's date only by accepting a date that OPL proposed.
 */
export function patchEffect(task: OutgoingTask, { items }: PlacedOrder): TaskEffect {
  const { appointmentId: id, notes, description } = changes(task);
  return {
    requestedCompletionDate: task.kind === 'accept' ? acceptedDate(task.question) : undefined,
    productOrderItem: id ? items.map((item) => ({ id: item.id, action: 'modify', appointment: { id } })) : undefined,
    note: unlessEmpty(notes),
    description,
  };
}

export function stillAsks(current: JsonObject, { kind, content, question }: OutgoingTask): boolean {
  // An `accept` that names its question agrees only to what that question showed, so not to an amount that it lacked.
  if (kind === 'accept' && content.requiredActionId && question && hidesEstimate(current, question)) return false;
  if (kind === 'reschedule' && !question && !hasRtn(current)) return false;
  return orderState(current.state)?.state === 'pending' && (!question || asksTheSame(current, question));
}

export function replacesLists(task: OutgoingTask): boolean {
  const { appointmentId, documents, notes } = changes(task);
  return appointmentId !== undefined || documents.length + notes.length > 0;
}

/** Whether the order already has every document and note of the task, and its description. */
export function hasEnclosures(current: JsonObject, task: OutgoingTask): boolean {
  const { documents, notes, description } = changes(task);
  const missing = missingDocuments(current, documents).length + missingNotes(current, notes).length;
  return missing === 0 && (description === undefined || description === text(current.description));
}

/**
 * The state to PATCH the order to, or undefined to leave it pending. Resuming also accepts any open cost estimate, so
 * only the answer to that estimate may resume such an order. Information resumes an order only if it answers a
 * question.
 */
function targetState({ kind, question }: OutgoingTask, { questions }: PlacedOrder): WirePatch['state'] {
  if (kind === 'decline') return 'cancelled';
  if (question?.kind !== 'costEstimate' && questions.some((open) => open.kind === 'costEstimate')) return undefined;
  return kind === 'addInformation' && !question?.answers.includes(kind) ? undefined : 'inprogress';
}

function changes({ kind, content }: OutgoingTask): {
  appointmentId?: string;
  documents: string[];
  notes: Note[];
  description?: string;
} {
  if (!ENCLOSING.includes(kind)) return { documents: [], notes: [] };
  return {
    appointmentId: kind === 'reschedule' ? content.appointment?.id : undefined,
    documents: documentIds(content.providerOptions),
    notes: content.note ?? [],
    description: optionText(content.providerOptions, 'description'),
  };
}

function missingDocuments(current: JsonObject, ids: readonly string[]): string[] {
  const held = new Set(objects(current.documents).map(({ id }) => text(id)));
  return ids.filter((id) => !held.has(id));
}

function missingNotes(current: JsonObject, notes: readonly Note[]): Note[] {
  const held = new Set(objects(current.note).map((note) => text(note.text)));
  return notes.filter((note) => !held.has(text(note.text)));
}

/**
 * Our best guess at OPL's copy of the order. OPL may validate a PATCH before checking its ETag, so even a PATCH with
 * the placeholder ETag repeats everything that we know of.
 */
function bestKnown(order: PlacedOrder, lastSeen: JsonObject | undefined, buyer: Buyer, now: Date): JsonObject {
  const known = lastSeen ?? { ...wireOrder(order, buyer.buyerId, now) };
  const items = objects(known.orderItem);
  const ids = new Set(items.map(({ id }) => text(id)));
  const additions = order.items.filter(({ id }) => !ids.has(id)).map((item) => wireItem(item));
  return { ...known, orderItem: [...items, ...additions] };
}
