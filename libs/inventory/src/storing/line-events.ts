import { same, type JsonObject } from '#model';
import {
  addedBy,
  isLive,
  namesOf,
  startDateOf,
  type InstalledLine,
  type InstalledProduct,
} from '../lines/installed-product.js';
import { documentOf, type ProductDocument } from '../reading/product-document.js';

export const LINE_EVENT_TYPES = [
  'ProductCreateEvent',
  'ProductStateChangeEvent',
  'ProductAttributeValueChangeEvent',
  'ProductDeleteEvent',
] as const;

export interface LineEvent {
  type: (typeof LINE_EVENT_TYPES)[number];
  summary: string;
  /** For a change of attributes: those of the root that changed, and `parts` if any part did. */
  fieldPath?: string;
  /** The line's root. */
  resource: ProductDocument;
}

/** At most one event for each line that differs between `before` and `after`. */
export function lineEvents(
  provider: string,
  before: readonly InstalledLine[],
  after: readonly InstalledLine[],
): LineEvent[] {
  const byId = new Map(before.map((line) => [line.root.id, line]));
  const replaced = new Set(after.map(({ root }) => root.replaces));

  const changed = after.flatMap((line): LineEvent | [] => {
    const { root } = line;
    // A line that goes on under a new product has not ended, and is told of under that one.
    if (replaced.has(root.id)) return [];
    const [earlier] = [root.id, root.replaces ?? [], root.aliases ?? []].flat().flatMap((name) => byId.get(name) ?? []);
    const fields = earlier && changedFields(earlier, line);
    if (fields?.length === 0) return [];
    return { ...happening(earlier?.root, root, fields), resource: documentOf(provider, root) };
  });

  const remaining = new Set(after.flatMap(({ root }) => namesOf(root)));
  const gone = before.filter(({ root }) => !remaining.has(root.id));
  const deleted = gone.map(({ root: { id, aliases, status, offer, productOffering } }): LineEvent => ({
    type: 'ProductDeleteEvent',
    summary: 'The line was removed from the inventory.',
    resource: documentOf(provider, { id, aliases, status, offer, productOffering }),
  }));
  return [...deleted, ...changed];
}

function changedFields(before: InstalledLine, after: InstalledLine): string[] {
  const [was = {}, is = {}] = [before, after].map(({ root, products }): JsonObject => {
    const parts = products.filter((part) => part !== root).map((part) => [part.id, documentOf('', part)]);
    return { ...documentOf('', root), parts: Object.fromEntries(parts) };
  });
  return Object.keys({ ...is, ...was }).filter((name) => !same(was[name], is[name]));
}

function happening(
  was: InstalledProduct | undefined,
  is: InstalledProduct,
  fields: string[] = [],
): Omit<LineEvent, 'resource'> {
  const status = is.status ?? 'active';
  if (isLive(is) && (!was || isAnotherLine(was, is)))
    return { type: 'ProductCreateEvent', summary: 'The line is new in the inventory.' };
  if (!was || (was.status ?? 'active') !== status)
    return { type: 'ProductStateChangeEvent', summary: `The line is now ${status}.` };
  return {
    type: 'ProductAttributeValueChangeEvent',
    summary: `Changed: ${fields.join(', ')}.`,
    fieldPath: fields.join(','),
  };
}

/** Whether the provider has used the name again for a new line. */
function isAnotherLine(was: InstalledProduct, is: InstalledProduct): boolean {
  if (is.replaces === was.id || was.status === 'pendingActive') return false;
  const [first, second] = [addedBy(was), addedBy(is)];
  if (first !== undefined && second !== undefined) return first !== second;
  return !isLive(was) && (was.id !== is.id || (startDateOf(is) ?? '') > (startDateOf(was) ?? ''));
}
