import type { JsonObject } from '#model';
import type { ParsedQuery, Shortcuts, Statement } from '#query';

// Lists by state, provider and date can match most of the table, and must not take longer as it grows.

const CONTROLS = ['fields', 'sort', 'limit', 'offset'];
const TALLIED = ['state', 'provider', 'orderDate'];
const INDEXED_SORT = /^(id|order_date) (ASC|DESC), id \2$/;

export function shortcutsFor(query: JsonObject): Shortcuts {
  const filters = Object.keys(query)
    .filter((name) => !CONTROLS.includes(name))
    .map((name) => name.replace(/\.(eq|ne|gte?|lte?)$/, ''));
  const others = filters.filter((name) => !TALLIED.includes(name));
  const grouped = others.length < filters.length && others.every((name) => name === 'id');
  return {
    page: grouped ? (parsed) => pageByGroup(parsed, filters.includes('orderDate')) : undefined,
    count: others.length === 0 ? countFromTally : undefined,
  };
}

/**
 * Postgres takes states to be spread evenly over time, and would look for the open orders by reading every older one.
 * So each state of each provider gives its first rows from an index of its own, and those are merged.
 */
function pageByGroup(
  { where, orderBy, limit, offset, parameters }: ParsedQuery,
  byDate: boolean,
): Statement | undefined {
  const [, key, direction = ''] = INDEXED_SORT.exec(orderBy) ?? [];
  if (!key) return undefined;
  // Sorting by the group leaves Postgres no other index to choose; with `=` for `= ANY` it would see through that.
  // No index has a range of dates in the order of ids, so there every match is read, though only from the index.
  const first =
    byDate && key === 'id'
      ? 'OFFSET 0'
      : `ORDER BY own_state ${direction}, own_provider ${direction}, ${orderBy} LIMIT ${limit + offset}`;
  return [
    `SELECT (SELECT document FROM product_order WHERE id = page.id) FROM (
       SELECT id, order_date FROM (SELECT DISTINCT state, provider FROM order_tally) AS g, LATERAL (
         SELECT id, order_date FROM (
           SELECT id, order_date, state AS own_state, provider AS own_provider FROM product_order
         ) AS o WHERE own_state = ANY(ARRAY[g.state]) AND own_provider = ANY(ARRAY[g.provider]) AND ${where} ${first}
       ) AS firsts ORDER BY ${orderBy} LIMIT ${limit} OFFSET ${offset}
     ) AS page ORDER BY ${orderBy}`,
    parameters,
  ];
}

/**
 * A UTC day that none of the filter's time bounds splits matches whole or not at all, so the tally has its count. Only
 * the orders of the other days are counted one by one.
 */
function countFromTally({ where, parameters }: ParsedQuery): Statement {
  const edges = new Set(
    parameters
      .map(String)
      .filter(splitsADay)
      .map((bound) => bound.slice(0, 10)),
  );
  const days = `$${parameters.length + 1}::date[]`;
  return [
    `SELECT sum(orders) AS total FROM (
       SELECT provider, state, day::timestamp AT TIME ZONE 'UTC' AS order_date, orders FROM order_tally WHERE day <> ALL(${days})
       UNION ALL
       SELECT provider, state, order_date, 1 FROM unnest(${days}) AS day, LATERAL (
         SELECT provider, state, order_date FROM product_order
         WHERE order_date >= day::timestamp AT TIME ZONE 'UTC' AND order_date < (day + 1)::timestamp AT TIME ZONE 'UTC' OFFSET 0) AS edge
     ) AS counted WHERE ${where}`,
    [...parameters, [...edges]],
  ];
}

function splitsADay(value: string): boolean {
  const time = new Date(value);
  return (
    time.getTime() > 0 &&
    time.getUTCFullYear() < 10_000 &&
    time.toISOString() === value &&
    !value.endsWith('T00:00:00.000Z')
  );
}
