import { DateTime } from 'luxon';
import { instant } from '#adapter';

export const ZONE = 'Europe/Berlin';

/** The calendar day is what counts to a seller, so every time goes out as German local time. */
export function localTime(time: string | Date): string {
  return format(DateTime.fromJSDate(new Date(time), { zone: ZONE }));
}

export function noonOf(time: string): string {
  return format(DateTime.fromJSDate(new Date(time), { zone: ZONE }).startOf('day').set({ hour: 12 }));
}

export function readTime(value: unknown): string | undefined {
  return instant(value, ZONE);
}

function format(time: DateTime): string {
  return time.toISO({ suppressMilliseconds: true }) ?? '';
}
