import { readEach, readNote, word, type WireObject } from '#adapter';
import type { Note, Reason } from '#model';
import { reasonIn } from './codes.js';

// The notes of an order, an item or a cancellation.

export interface ErrorNote {
  note: Note;
  reason: Reason;
  /** Identifies the note: the token stays the same each time that Orange repeats it. */
  token: string;
}

export function plainNotes(owner: WireObject): Note[] {
  return readNotes(owner.list('note').filter((note) => !isErrorNote(note)));
}

export function errorNotes(owner: WireObject, itemId?: string): ErrorNote[] {
  return readNotes(owner.list('note').filter(isErrorNote)).map((note) => ({
    note: { ...note, '@type': 'errorNote' },
    reason: reasonIn(note.text),
    token: ['note', itemId, note.date, note.text].join(':'),
  }));
}

export function latestErrorNote(owner: WireObject, itemId: string | undefined): ErrorNote | undefined {
  return errorNotes(owner, itemId)
    .sort((a, b) => (a.note.date ?? '').localeCompare(b.note.date ?? ''))
    .at(-1);
}

function readNotes(notes: readonly WireObject[]): Note[] {
  // The gateway tells notes apart by their date and text.
  for (const note of notes) note.skip('id');
  return readEach(notes, readNote);
}

function isErrorNote({ raw }: WireObject): boolean {
  return word(raw['@type']) === 'errornote';
}
