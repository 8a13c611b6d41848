import { gregorianEaster } from 'date-easter';
import { DateTime } from 'luxon';
import type { Dialect } from '#adapter';

// Days are those of the provider's time zone.

export type Calendar = Pick<Dialect, 'timeZone' | 'holidays'>;

const SATURDAY = 6;

function dayAt(time: string | number, { timeZone }: Calendar): DateTime {
  return DateTime.fromJSDate(new Date(time), { zone: timeZone }).startOf('day');
}

/** As `2027-03-15`, so that two days can be compared as text. */
export function dayOf(time: string | number, calendar: Calendar): string {
  return dayAt(time, calendar).toISODate() ?? '';
}

export function startOfDay(time: string, calendar: Calendar): number {
  return dayAt(time, calendar).toMillis();
}

/** The first working day that is at least `days` after the day of `from`. */
export function workingDayAfter(from: number, days: number, calendar: Calendar): string {
  let day = dayAt(from, calendar).plus({ days });
  while (isDayOff(day, calendar)) day = day.plus({ days: 1 });
  return day.toISODate() ?? '';
}

function isDayOff(day: DateTime, { holidays }: Calendar): boolean {
  if (day.weekday >= SATURDAY) return true;
  if (!holidays) return false;
  const easter = gregorianEaster(day.year);
  const afterEaster = day.ordinal - DateTime.utc(day.year, easter.month, easter.day).ordinal;
  return holidays.dates.includes(day.toFormat('MM-dd')) || holidays.daysAfterEaster.includes(afterEaster);
}
