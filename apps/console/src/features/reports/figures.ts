import type { Api } from '../../api/client.js';
import { day, DAY_MS } from '../../words/dates.js';

/** One group of bars: its label, and a value for each provider's series. */
export type Bars = Record<string, string | number>;

/** A series' key, since a chart reads a dot in a provider's id as a path and `label` is taken. */
export const seriesOf = (provider: string): string => `of ${provider.replaceAll('.', ' ')}`;

const LATENESS = [
  { most: 2, label: '1–2' },
  { most: 7, label: '3–7' },
  { most: 14, label: '8–14' },
  { most: 30, label: '15–30' },
  { most: Infinity, label: 'Over 30' },
];

function sum<Row>(rows: Row[], valueOf: (row: Row) => number): number {
  return rows.reduce((total, row) => total + valueOf(row), 0);
}

export function meanDays(days: Api['DayCount'][]): number | undefined {
  const completed = sum(days, (each) => each.completed);
  const seconds = sum(days, (each) => each.completed * (each.meanSecondsToComplete ?? 0));
  return completed > 0 ? Math.round((seconds / completed / 86_400) * 10) / 10 : undefined;
}

export function ordersIn(rows: { orders: number }[]): number {
  return sum(rows, ({ orders }) => orders);
}

function mondayOf(date: string): string {
  return new Date(Date.parse(date) - ((new Date(date).getUTCDay() + 6) % 7) * DAY_MS).toISOString();
}

function byProvider<Row extends { provider: string }>(
  label: string,
  rows: Row[],
  valueOf: (rows: Row[]) => number | undefined,
): Bars {
  const values = [...new Set(rows.map(({ provider }) => provider))].flatMap((provider) => {
    const value = valueOf(rows.filter((row) => row.provider === provider));
    return value === undefined ? [] : [[seriesOf(provider), value] as const];
  });
  return { label, ...Object.fromEntries(values) };
}

/** By the week in which the orders were placed. */
export function daysToComplete(days: Api['DayCount'][]): Bars[] {
  const weeks = new Set(days.filter(({ completed }) => completed > 0).map((each) => mondayOf(each.day)));
  return [...weeks].map((monday) =>
    byProvider(
      day(monday, 'UTC').replace(/ \d+$/, ''),
      days.filter((each) => mondayOf(each.day) === monday),
      meanDays,
    ),
  );
}

export function lateOrders(late: Api['Lateness'][]): Bars[] {
  return LATENESS.map((band) =>
    byProvider(
      band.label,
      late.filter(({ days }) => LATENESS.find(({ most }) => days <= most) === band),
      ordersIn,
    ),
  );
}
