import { DateTime } from 'luxon';
import { instant, WireObject } from '#adapter';

export const ZONE = 'Europe/Berlin';

/** Sellers go by the calendar day, so every time is sent as German local time. */
export function localTime(time: string | Date): string {
  return DateTime.fromJSDate(new Date(time), { zone: ZONE }).toISO({ suppressMilliseconds: true }) ?? '';
}

/** Noon in Germany on the day of this time, in UTC. */
export function noonOf(time: string): string {
  const noon = DateTime.fromJSDate(new Date(time), { zone: ZONE }).startOf('day').set({ hour: 12 });
  return noon.toUTC().toISO() ?? '';
}

export function readTime(value: unknown): string | undefined {
  return instant(value, ZONE);
}

/** Opens a seller's message for reading. Its times are German local time unless they name a zone. */
export function wireObject(value: unknown): WireObject {
  return new WireObject(value, ZONE);
}
