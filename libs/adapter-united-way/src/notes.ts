import { objects, readNote, word } from '#adapter';
import type { JsonObject, Note, Reason } from '#model';
import { ZONE } from './buyer.js';
import { reasonIn } from './codes.js';

// The notes of an order, an item or a cancellation.

export interface ErrorNote {
  note: Note;
  reason: Reason;
  /** The same each time that Orange repeats this note. */
  token: string;
}

export function plainNotes(owner: JsonObject): Note[] {
  return objects(owner.note).flatMap((note) => (isErrorNote(note) ? [] : (readNote(note, ZONE) ?? [])));
}

export function errorNotes(owner: JsonObject, itemId?: string): ErrorNote[] {
  return objects(owner.note)
    .filter(isErrorNote)
    .flatMap((note) => readNote(note, ZONE) ?? [])
    .map((note) => ({
      note: { ...note, '@type': 'errorNote' },
      reason: reasonIn(note.text),
      token: ['note', itemId, note.date, note.text].join(':'),
    }));
}

export function latestErrorNote(owner: JsonObject, itemId: string | undefined): ErrorNote | undefined {
  return errorNotes(owner, itemId)
    .sort((a, b) => (a.note.date ?? '').localeCompare(b.note.date ?? ''))
    .at(-1);
}

function isErrorNote(note: JsonObject): boolean {
  return word(note['@type']) === 'errornote';
}
