import { grantedEffects, type JsonObject, type Locale, type Order } from '#model';
import { editsOf, overlaps, type Edit } from './edits.js';
import { readDiffering, writable } from './read-patch.js';

interface Documents {
  /** The order as the CRM read it. */
  shown: JsonObject;
  /** The order with the patch applied, as the CRM wants it. */
  patched: JsonObject;
  /** The order as the CRM would read it if the patch were stored. */
  result: JsonObject;
}

/**
 * For an order that has been sent: the path of the first edit that would have no visible effect, because a provider's
 * report or a granted task overrides that value. Unless `isExact`, the patch may be the CRM's whole, outdated copy of
 * the order. Omitting what was added since, or repeating the CRM's original values, then does not count as an edit.
 */
export function lostEdit(
  order: Order,
  { shown, patched, result }: Documents,
  isExact: boolean,
  locale: Locale,
): string | undefined {
  const towardsPatched = (from: JsonObject): Edit[] =>
    editsOf(writable(readDiffering(from, patched, locale).value), writable(readDiffering(patched, from, locale).value));
  const asked = towardsPatched(shown);
  // Ignore the removal of `@` attributes, such as a party's `@referredType`, because the gateway fills them in.
  const missing = towardsPatched(result).filter(({ path, isRemoval }) => !(isRemoval && path.includes('/@')));
  if (isExact) return asked.length > 0 ? missing[0]?.path : undefined;

  const isAmong = (edits: Edit[], path: string): boolean =>
    edits.some((edit) => !edit.isRemoval && overlaps(edit.path, path));
  const news = towardsPatched({ ...order.plan.content });
  const hasAmendedItems = grantedEffects(order).some(({ productOrderItem }) => productOrderItem);
  // Repeating the original date or visit after it was moved is a request to move it back, so it does count as an edit.
  const goesBack = (path: string): boolean =>
    path === '/requestedCompletionDate' || (hasAmendedItems && path.startsWith('/productOrderItem'));
  return missing.find(
    ({ path, isRemoval }) => !isRemoval && isAmong(asked, path) && (isAmong(news, path) || goesBack(path)),
  )?.path;
}
