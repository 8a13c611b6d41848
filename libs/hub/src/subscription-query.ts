import { meantChoice, meantParameter } from '#input';
import { LINE_EVENT_TYPES } from '#inventory';
import { distinct, EVENT_TYPES, InvalidInput, ORDER_STATES, TASK_STATES, type Fault, type Params } from '#model';
import type { HubApi, SubscriptionEntity } from './subscription.entity.js';

type Filter = Pick<SubscriptionEntity, 'eventTypes' | 'providers' | 'states'>;

/**
 * TMF622 defines this event, so a subscriber may name it. It is never sent: our cancellations ask for no information.
 */
const NEVER_SENT = 'CancelProductOrderInformationRequiredEvent';

const NAMES = new Map<string, keyof Filter>([
  ['eventtype', 'eventTypes'],
  ['provider', 'providers'],
  ['state', 'states'],
]);

const CHOICES: Record<HubApi, Record<'eventTypes' | 'states', readonly string[]>> = {
  ordering: { eventTypes: [...EVENT_TYPES, NEVER_SENT], states: distinct([...ORDER_STATES, ...TASK_STATES]) },
  inventory: { eventTypes: LINE_EVENT_TYPES, states: ['pendingActive', 'active', 'terminated'] },
};

/** Parses a subscription's `query` leniently. Values of the same name are ORed, and different names are ANDed. */
export function readSubscriptionQuery(
  query: string | undefined,
  providers: readonly string[],
  api: HubApi = 'ordering',
): Filter {
  const known = { ...CHOICES[api], providers };
  const filter: Filter = { eventTypes: null, providers: null, states: null };
  const faults: Fault[] = [];

  // A value without `name=` belongs to the previous name, or is an event type if no name came before it.
  let field: keyof Filter | undefined = 'eventTypes';
  for (const term of decode(query ?? '')
    .replace(/^\?|["']/g, '')
    .replace(/\s*=+\s*/g, '=')
    .split(/[\s,;&+]+/)
    .filter(Boolean)) {
    const [, name, value = ''] = /^(?:([^=]*)=)?(.*)$/.exec(term) ?? [];
    if (name !== undefined) {
      const bare = name.toLowerCase().replace(/^(event\.\w+\.|(cancel|change)?product(order)?\.)|\.eq$/g, '');
      // A product has a status, where an order has a state.
      field = NAMES.get(api === 'inventory' && bare === 'status' ? 'state' : bare);
      if (!field) faults.push(unknownName(name));
    }
    if (!field) continue;
    const found = known[field].find((choice) => choice.toLowerCase() === value.toLowerCase());
    if (found) filter[field] = [...new Set([...(filter[field] ?? []), found])];
    else faults.push(unknownValue(value, known[field]));
  }
  if (faults.length > 0) throw new InvalidInput(faults);
  return filter;
}

function unknownName(value: string): Fault {
  const allowed = ['eventType', 'provider', 'state'];
  const hint = meantParameter(value.split('.').at(-1) ?? '', allowed);
  const message = `Events cannot be chosen by "${value}". Use eventType, provider or state.${hint?.text ?? ''}`;
  return invalidQuery(message, { value, allowed, ...hint?.params });
}

function unknownValue(value: string, allowed: readonly string[]): Fault {
  const hint = meantChoice(value, allowed);
  return invalidQuery(`"${value}" is not known.${hint.text}`, { value, ...hint.params });
}

function invalidQuery(message: string, params: Params): Fault {
  return { path: '/query', code: 'invalidQuery', params, message };
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text).replaceAll('\0', '');
  } catch {
    return text;
  }
}
