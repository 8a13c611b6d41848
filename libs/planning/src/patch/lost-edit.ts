import { grantedEffects, type JsonObject, type Locale, type Order } from '#model';
import { editsOf, overlaps, type Edit } from './edits.js';
import { readDiffering, writable } from './read-patch.js';

interface Documents {
  /** The order as the CRM read it. */
  shown: JsonObject;
  /** As the CRM wants it. */
  patched: JsonObject;
  /** As it would be read after the patch. */
  result: JsonObject;
}

/**
 * For an order that has left: the path of the first edit that would have no visible effect, because a provider's report
 * or a granted task decides that value. A patch that is not `isExact` may be the CRM's whole copy of the order. So it
 * may lack what was added since, and may repeat the CRM's own first values, without either counting as an edit.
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
  // The gateway fills in such attributes as a party's `@referredType`.
  const missing = towardsPatched(result).filter(({ path, isRemoval }) => !(isRemoval && path.includes('/@')));
  if (isExact) return asked.length > 0 ? missing[0]?.path : undefined;

  const isAmong = (edits: Edit[], path: string): boolean =>
    edits.some((edit) => !edit.isRemoval && overlaps(edit.path, path));
  const news = towardsPatched({ ...order.plan.content });
  const hasAmendedItems = grantedEffects(order).some(({ productOrderItem }) => productOrderItem);
  // To repeat the first date or visit after it has been moved is to ask for it back.
  const goesBack = (path: string): boolean =>
    path === '/requestedCompletionDate' || (hasAmendedItems && path.startsWith('/productOrderItem'));
  return missing.find(
    ({ path, isRemoval }) => !isRemoval && isAmong(asked, path) && (isAmong(news, path) || goesBack(path)),
  )?.path;
}
