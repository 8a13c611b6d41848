import { countOf } from './numbers.js';

// A delivery date or a visit is shown in the provider's time zone. What has happened is shown in the reader's own.

export const DAY_MS = 86_400_000;

const formats = new Map<string, Intl.DateTimeFormat>();

function format(instant: string, locale: string, options: Intl.DateTimeFormatOptions): string {
  const key = locale + JSON.stringify(options);
  const known = formats.get(key) ?? new Intl.DateTimeFormat(locale, options);
  formats.set(key, known);
  return Number.isNaN(Date.parse(instant)) ? instant : known.format(new Date(instant));
}

export function day(instant: string, timeZone?: string): string {
  return format(instant, 'en-GB', { day: 'numeric', month: 'short', year: 'numeric', timeZone });
}

export function time(instant: string, timeZone?: string): string {
  return format(instant, 'en-GB', { hour: '2-digit', minute: '2-digit', timeZone });
}

export function moment(instant: string, timeZone?: string): string {
  return `${day(instant, timeZone)}, ${time(instant, timeZone)}`;
}

export function slot(
  { startDateTime, endDateTime }: { startDateTime: string; endDateTime: string },
  timeZone?: string,
): string {
  return `${moment(startDateTime, timeZone)}–${time(endDateTime, timeZone)}`;
}

/** As 2027-04-06. */
export function isoDay(instant: string, timeZone?: string): string {
  return format(instant, 'sv-SE', { dateStyle: 'short', timeZone });
}

/** A time of day in a time zone, as 2027-04-06T08:00:00+02:00. */
export function withOffset(date: string, clock: string, timeZone?: string): string {
  const named = format(`${date}T${clock}:00Z`, 'en-GB', { timeZoneName: 'longOffset', timeZone });
  return `${date}T${clock}:00${/(?<=GMT)[+-]\d\d:\d\d/.exec(named)?.[0] ?? 'Z'}`;
}

export function duration(ms: number): string {
  const minutes = Math.max(1, Math.round(Math.abs(ms) / 60_000));
  if (minutes < 60) return `${minutes} min`;
  const hours = Math.round(minutes / 60);
  return hours < 24 ? countOf(hours, 'hour') : countOf(Math.floor(hours / 24), 'day');
}

export function lateBy(dueDate: string): string {
  return `${countOf(Math.floor((Date.now() - Date.parse(dueDate)) / DAY_MS), 'day')} late`;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** Reads a typed date, with the day first as in Europe or the year first as in ISO 8601. */
export function readDay(typed: string): string | null {
  const parts = typed
    .trim()
    .toLowerCase()
    .split(/[\s./-]+/);
  const [date = '', month = '', said = ''] = parts[0]?.length === 4 ? parts.toReversed() : parts;
  // With hyphens, two digits at the end could as well be the day.
  const year = /^\d\d$/.test(said) && !typed.includes('-') ? `20${said}` : said;
  const monthNumber = /^\d+$/.test(month) ? Number(month) : MONTHS.indexOf(month.slice(0, 3)) + 1;
  const iso = `${year}-${String(monthNumber).padStart(2, '0')}-${date.padStart(2, '0')}`;
  const isReal =
    parts.length === 3 && /^\d{4}-\d\d-\d\d$/.test(iso) && isoDay(iso, 'UTC') === iso && !Number.isNaN(Date.parse(iso));
  return isReal ? iso : null;
}
