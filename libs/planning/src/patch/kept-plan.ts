import { unsentAttributeWarnings } from '#adapter';
import { same, sentContent, type Fault, type Order, type Plan, type Warning } from '#model';
import { outgoingOrder, type Provider } from '#providers';
import { dateWarnings } from '../date-warnings.js';
import { unusedFieldWarnings } from '../expansion/inherited-fields.js';
import { oneWarningEach, refuseIfFaulty } from '../findings.js';
import { flatten, locateItems } from '../items.js';
import { sortUnsent } from '../unsent-values.js';
import { overlaps, relocate } from './edits.js';
import type { Patch } from './read-patch.js';

/**
 * Checks `next`, a patched plan that keeps the order's items, against the provider's rules. Only what the patch has
 * edited can be a fault or gain a warning.
 */
export function checkKeptPlan(order: Order, next: Plan, patch: Patch, provider: Provider, now: number): Plan {
  const { plan } = order;
  const { adapter, dialect } = provider;
  const held = adapter.validate(outgoingOrder(order));
  const found = adapter.validate(outgoingOrder({ ...order, plan: next }));
  const isCrms = ({ path }: Fault | Warning): boolean => !next.expanded || !path.startsWith('/productOrderItem');
  const faults = found.faults.filter((fault) => !held.faults.some((old) => same(old, fault)));
  refuseIfFaulty(faults.map((fault) => (isCrms(fault) ? fault : { ...fault, path: '/productOrderItem' })));

  const kept = plan.warning.flatMap((warning) => {
    const path = relocate(warning.path, plan.content, next.content);
    return path === undefined ? [] : { ...warning, path };
  });
  const remarks = oneWarningEach([...patch.warnings, ...found.warnings.filter(isCrms), ...unsentIn(next, provider)]);
  const fresh = [
    ...sortUnsent(remarks, { ...next, dialect }),
    ...dateWarnings(next.content, sentContent(next).requestedCompletionDate, dialect, now),
  ].filter(({ path }) => isEdited(path, patch) && !kept.some((old) => old.path === path));
  return { ...next, warning: [...kept, ...fresh] };
}

export function isEdited(path: string, { edits }: Patch): boolean {
  return edits.some((edit) => overlaps(edit, path));
}

export function unsentIn({ content, lines = [] }: Plan, { dialect }: Provider): Warning[] {
  const flat = flatten(content);
  const built = locateItems(content.productOrderItem).filter(({ item }) =>
    lines.some(({ itemId }) => itemId === item.id),
  );
  return [
    ...built.flatMap(({ item, path }) => unusedFieldWarnings(item, path)),
    ...unsentAttributeWarnings(dialect, 'order', flat?.content ?? content).map((warning) => ({
      ...warning,
      path: flat?.pointer(warning.path) ?? warning.path,
    })),
  ];
}
