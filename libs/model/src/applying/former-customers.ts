import { distinct, isObject, same, unlessEmpty } from '../common/json.js';
import type { Party } from '../order/content.js';
import type { Order, Plan } from '../order/order.js';
import { isHolder, isSameCustomer } from '../searching/same-customer.js';

// An order's events and timeline still name a customer whom a patch or a task has replaced. So the order remembers
// them, until they are erased.

/** A new plan, which remembers each customer that the old one had and it has not. */
export function withFormerCustomers(old: Plan, plan: Plan): Plan {
  const customersOf = ({ content }: Plan): Party[] => content.relatedParty?.filter(isHolder) ?? [];
  const replaced = customersOf(old).filter((party) => !customersOf(plan).some((each) => same(each, party)));
  const formerCustomers = unlessEmpty(distinct([...(old.formerCustomers ?? []), ...replaced]));
  return formerCustomers ? { ...plan, formerCustomers } : plan;
}

/** Every customer that the order or one of its tasks has ever named, and the one that its line had. */
export function customersEverOn({ plan, progress }: Pick<Order, 'plan' | 'progress'>): Party[] {
  const contents = [plan.content, plan.onLine ?? {}, ...progress.tasks.map(({ content }) => content)];
  return [...contents.flatMap(({ relatedParty }) => relatedParty ?? []), ...(plan.formerCustomers ?? [])].filter(
    isHolder,
  );
}

/** A copy of a plan or a progress, with this customer taken out of each of its lists. */
export function withoutCustomer<Value>(value: Value, known: readonly Party[]): Value {
  // What a provider has reported is stored with its time, under `value`.
  const isTheirs = (entry: unknown): boolean =>
    isObject(entry) && (entry.role === 'customer' ? isSameCustomer(entry, known) : isTheirs(entry.value));
  const strip = (each: unknown): unknown => {
    if (Array.isArray(each)) return each.filter((entry) => !isTheirs(entry)).map(strip);
    return isObject(each)
      ? Object.fromEntries(Object.entries(each).map(([name, entry]) => [name, strip(entry)]))
      : each;
  };
  return strip(value) as Value;
}
