import { MAX_TEXT } from '#input';
import { type Command, type JsonObject, type OrderView } from '#model';

// The indexed columns of `product_order` are copies of parts of the order's document. Rows are sent to Postgres as one
// JSON parameter, so that the same prepared statement can write any number of them.

export const INDEXED_COLUMNS = `state text, external_id text, provider_order_id text, requested_completion_date timestamptz,
  expected_completion_date timestamptz, completion_date timestamptz, keys text[]`;

export function indexedColumns(view: OrderView): JsonObject {
  return {
    state: view.state,
    external_id: view.externalId,
    provider_order_id: view.providerOrder.id,
    requested_completion_date: view.requestedCompletionDate,
    expected_completion_date: view.expectedCompletionDate,
    completion_date: view.completionDate,
    keys: keysOf(view),
  };
}

/** The filter paths that the `keys` array column serves, each with the prefix that its values have in that array. */
export const KEY_PATHS = {
  'relatedParty.id': 'p:',
  'relatedParty.name': 'n:',
  'relatedParty.familyName': 'f:',
  'relatedParty.email': 'e:',
  'productOrderItem.productOffering.id': 'o:',
  'productOrderItem.product.id': 'i:',
  'productOrderItem.product.place.id': 'a:',
  'requiredAction.kind': 'r:',
} as const;

function keysOf(view: OrderView): string[] {
  const keys = new Set<string>();
  const add = (path: keyof typeof KEY_PATHS, value: string | undefined): void => {
    if (value !== undefined && value.length <= MAX_TEXT) keys.add(KEY_PATHS[path] + value);
  };
  for (const party of view.relatedParty ?? []) {
    add('relatedParty.id', party.id);
    add('relatedParty.name', party.name);
    add('relatedParty.familyName', party.familyName);
    add('relatedParty.email', party.email);
  }
  for (const { productOffering, product } of view.productOrderItem) {
    add('productOrderItem.productOffering.id', productOffering?.id);
    add('productOrderItem.product.id', product?.id);
    for (const { id } of product?.place ?? []) add('productOrderItem.product.place.id', id);
  }
  for (const { kind } of view.requiredAction) add('requiredAction.kind', kind);
  return [...keys];
}

/** Times are capped here, because Postgres cannot parse `toISOString`'s format for years after 9999 (`+010000-…`). */
const LATEST = Date.UTC(9999, 0);

export function commandColumns(command: Command | undefined): JsonObject {
  const time = (ms: number | undefined): string | undefined =>
    ms === undefined ? ms : new Date(Math.min(ms, LATEST)).toISOString();
  return { command: command?.kind, due_at: time(command?.dueAt), deadline_at: time(command?.deadlineAt) };
}
