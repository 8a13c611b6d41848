import type { Api } from '../api/client.js';
import { isoDay, readDay, time, withOffset } from '../words/dates.js';
import { readAt, writeAt, type Body } from './paths.js';

export type Field = Api['Field'];

export interface Form {
  body: Body;
  fields: Field[];
  /** In which the form's days and times are meant. */
  timeZone?: string;
  /** Its dates cannot lie in the past. */
  looksAhead?: boolean;
  /** No field is required, but one of them is. */
  needsSomething?: boolean;
}

export interface Times {
  from: string;
  to: string;
}

export type Value = string | boolean | string[] | Times;

/** What a person has entered, by field. A field that they have not touched keeps what the form's body has. */
export type Entered = Partial<Record<string, Value>>;

/** The same for the same place in any form, so what was typed survives a change of offer. */
export const keyOf = ({ path }: Pick<Field, 'path'>): string => JSON.stringify(path);

export function valueOf(field: Field, { body, timeZone }: Form, entered: Entered): Value {
  const typed = entered[keyOf(field)];
  if (typed !== undefined) return typed;
  const held = readAt(body, field.path);
  const text = ['string', 'number', 'boolean'].includes(typeof held) ? String(held) : '';
  switch (field.type) {
    case 'flag':
      return text === '' ? Boolean(field.isOnByDefault) : text.toLowerCase() === 'true';
    case 'list':
      return Array.isArray(held) ? held.map(String) : [];
    case 'date':
      return text.includes('T') ? isoDay(text, timeZone) : text;
    case 'slot': {
      const slot = held as Api['TimeSlot'] | undefined;
      return { from: slot ? time(slot.startDateTime, timeZone) : '', to: slot ? time(slot.endDateTime, timeZone) : '' };
    }
    default:
      return text;
  }
}

function isBlank(value: Value): boolean {
  if (typeof value === 'string') return value.trim() === '';
  if (typeof value === 'boolean') return false;
  return Array.isArray(value) ? value.length === 0 : !value.from && !value.to;
}

function dayOf(form: Form, entered: Entered): { day: string; isEntered: boolean } {
  const field = form.fields.find(({ type }) => type === 'date');
  return field
    ? { day: valueOf(field, form, entered) as string, isEntered: keyOf(field) in entered }
    : { day: '', isEntered: false };
}

export function bodyOf(form: Form, entered: Entered): Body {
  const { day, isEntered } = dayOf(form, entered);
  return form.fields.reduce((body, field) => {
    if (!(keyOf(field) in entered) && !(field.type === 'slot' && isEntered)) return body;
    const value = valueOf(field, form, entered);
    const at = (end: keyof Times): string => withOffset(day, (value as Times)[end], form.timeZone);
    const sent = field.type === 'slot' ? { startDateTime: at('from'), endDateTime: at('to') } : value;
    return (writeAt(body, field.path, isBlank(value) ? undefined : sent) ?? {}) as Body;
  }, form.body);
}

export function earliestIn({ looksAhead, timeZone }: Form): string | undefined {
  return looksAhead ? isoDay(new Date().toISOString(), timeZone) : undefined;
}

/** What is wrong before the gateway is even asked, by field. */
export function gapsIn(form: Form, entered: Entered): Map<string, string> {
  const [first] = form.fields;
  if (first && form.needsSomething && form.fields.every((field) => isBlank(valueOf(field, form, entered))))
    return new Map([[keyOf(first), 'Fill in this or another field.']]);
  const gapIn = (field: Field): string | undefined => {
    const value = valueOf(field, form, entered);
    if (field.required && (isBlank(value) || value === false))
      return field.type === 'flag' ? 'Confirm this to go on.' : 'Fill this in.';
    if (field.type === 'date' && !isBlank(value) && !readDay(value as string))
      return 'This is no date. Write it as 31.03.2027.';
    if (field.type === 'date' && value && (value as string) < (earliestIn(form) ?? '')) return 'This day has passed.';
    if (field.type !== 'slot' || isBlank(value)) return undefined;
    const { from, to } = value as Times;
    if (!from || !to) return 'Give both the start and the end.';
    if (to <= from) return 'The end must be after the start.';
    return dayOf(form, entered).day ? undefined : 'Choose the day too.';
  };
  return new Map(
    form.fields.flatMap((field) => [gapIn(field)].flatMap((gap) => (gap ? [[keyOf(field), gap] as const] : []))),
  );
}

/** A body with whatever `known` has at the fields' paths. */
export function withValuesOf(known: Body, fields: Field[], body: Body): Body {
  return fields.reduce((filled, { path }) => {
    const value = readAt(known, path);
    return value === undefined ? filled : (writeAt(filled, path, value) as Body);
  }, body);
}
