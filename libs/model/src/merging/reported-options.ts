import { isObject, type JsonObject } from '../common/json.js';
import { sentContent, type Order } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import type { Report } from '../order/report.js';
import { sameValue } from './characteristics.js';
import { objectOf, record } from './stamped-values.js';

// A provider repeats groups of the `providerOptions` that we sent, and may change or add values in them. Each value is
// stored with its own time, so that neither a partial report nor a late one loses or overwrites a newer value.

export function mergeOptions(order: Order, { options = {}, task }: Report, at: number): Progress['options'] {
  let merged = order.progress.options;
  for (const [group, values] of Object.entries(options)) {
    // A report on a task repeats what the task asks for, which the provider may yet refuse.
    const held = Object.entries(values).filter(([name, value]) => !task || !wasSent(order, group, name, value));
    const stamped = record(merged?.[group], held, at);
    if (stamped) merged = { ...merged, [group]: stamped };
  }
  return merged;
}

/**
 * The groups to show in `providerDetails`: those in which the provider holds a value that we never sent, and those that
 * the adapter has reported among the details, as the provider's own word.
 */
export function changedOptions(order: Order): JsonObject {
  const { options = {}, details } = order.progress;
  const groups = Object.entries(options).flatMap(([group, stamped]): [string, unknown][] => {
    const detail = details?.find(({ key }) => key === group);
    // Releases up to 0.3.0 stored a group only among the details, so values may be there alone.
    if (isObject(detail?.value)) return [[group, objectOf(record(stamped, Object.entries(detail.value), detail.at))]];
    return stamped.every(({ key, value }) => wasSent(order, group, key, value)) ? [] : [[group, objectOf(stamped)]];
  });
  return Object.fromEntries(groups);
}

/** Whether the order, or one of its tasks, gave the option this value. */
function wasSent({ plan, progress }: Order, group: string, name: string, value: unknown): boolean {
  const requests = [...(plan.adopted ? [] : [sentContent(plan)]), ...progress.tasks.map(({ content }) => content)];
  return requests.some(({ providerOptions }) => {
    const sent = providerOptions?.[group];
    return isObject(sent) && isSameOption(sent[name], value);
  });
}

/** An adapter tidies an option before it sends it: one value may become a list of one, and a number may become text. */
function isSameOption(sent: unknown, held: unknown): boolean {
  const entriesOf = (value: unknown): unknown[] =>
    [value].flat().flatMap((entry) => (typeof entry === 'string' ? entry.trim() || [] : (entry ?? [])));
  const [ours, theirs] = [entriesOf(sent), entriesOf(held)];
  return ours.length === theirs.length && ours.every((entry, index) => sameValue(entry, theirs[index]));
}
