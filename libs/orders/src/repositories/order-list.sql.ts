import type { ParsedQuery, Statement } from '#query';

// A list that is filtered by state, provider or date can match most of `product_order`. These statements page and count
// such lists without getting slower as the table grows.

const isTallied = (name: string): boolean => ['state', 'provider', 'orderDate'].includes(name);
const INDEXED_SORT = /^(id|order_date) (ASC|DESC), id \2$/;

/**
 * Builds the query for one page, or returns undefined if this filter or sort needs the general query.
 *
 * The planner assumes that states are spread evenly over time, but the open orders are the newest. To find them it
 * would scan from the oldest order onwards. So this query reads the first rows of each group (a pair of state and
 * provider) from an index that starts with those two columns, and merges the groups' rows.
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
  // Sorting by state and provider first forces a scan of `product_order_group_id_idx` or
  // `product_order_group_date_idx`, the only indexes with that order. The group is matched with `= ANY(ARRAY[…])`
  // because with `=` the planner would drop both columns from the sort as constants, and could again scan another index
  // from the oldest order onwards.
  //
  // A date filter with a sort by id is the exception, because no index returns a range of dates in id order. There
  // every match is read, by an index-only scan, and sorted afterwards. `OFFSET 0` keeps that a subquery for each group.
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
 * Builds the query for a list's total, or returns undefined if the filter uses a column that `order_tally` lacks.
 *
 * The tally counts orders by UTC day, so it serves for every day that lies wholly inside or outside the filter's range.
 * Only on a day that a time bound splits are the rows of `product_order` counted.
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
