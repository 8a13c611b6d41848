import type { ParsedQuery, Statement } from '#query';

// Lists by state, provider and date can match most of the table, and must not take longer as it grows.

const isTallied = (name: string): boolean => ['state', 'provider', 'orderDate'].includes(name);
const INDEXED_SORT = /^(id|order_date) (ASC|DESC), id \2$/;

/**
 * Postgres takes states to be spread evenly over time, and would look for the open orders by reading every older one.
 * So each state of each provider gives its first rows from an index of its own, and those are merged.
 */
export function pageByGroup({
  where,
  orderBy,
  limit,
  offset,
  parameters,
  filtered,
}: ParsedQuery): Statement | undefined {
  const [, key, direction = ''] = INDEXED_SORT.exec(orderBy) ?? [];
  if (!key || !filtered.some(isTallied) || !filtered.every((name) => isTallied(name) || name === 'id'))
    return undefined;
  // Sorting by the group leaves Postgres no other index to choose; with `=` for `= ANY` it would see through that.
  // No index has a range of dates in the order of ids, so there every match is read, though only from the index.
  const first =
    filtered.includes('orderDate') && key === 'id'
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
export function countFromTally({ where, parameters, filtered }: ParsedQuery): Statement | undefined {
  if (!filtered.every(isTallied)) return undefined;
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
