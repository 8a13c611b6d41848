import { meantChoice, meantParameter } from '#input';
import { EVENT_TYPES, InvalidInput, ORDER_STATES, TASK_STATES, type Fault } from '#model';
import type { SubscriptionEntity } from './subscription.entity.js';

type Filter = Pick<SubscriptionEntity, 'eventTypes' | 'providers' | 'states'>;

/** TMF622 has this one too. No cancellation here ever asks for information, so it never occurs. */
const NEVER_SENT = 'CancelProductOrderInformationRequiredEvent';

const NAMES = new Map<string, keyof Filter>([
  ['eventtype', 'eventTypes'],
  ['provider', 'providers'],
  ['state', 'states'],
]);

/** Reads a hub's `query` as people write it. Values of one name are alternatives; different names must all hold. */
export function readSubscriptionQuery(query: string | undefined, providers: readonly string[]): Filter {
  const known = { eventTypes: [...EVENT_TYPES, NEVER_SENT], providers, states: [...ORDER_STATES, ...TASK_STATES] };
  const filter: Filter = { eventTypes: null, providers: null, states: null };
  const faults: Fault[] = [];
  const fault = (message: string): void => void faults.push({ path: '/query', code: 'invalidQuery', message });

  // A bare word belongs to the name before it, or is an event type.
  let field: keyof Filter | undefined = 'eventTypes';
  for (const term of decode(query ?? '')
    .replace(/^\?|["']/g, '')
    .replace(/\s*=+\s*/g, '=')
    .split(/[\s,;&+]+/)
    .filter(Boolean)) {
    const [, name, value = ''] = /^(?:([^=]*)=)?(.*)$/.exec(term) ?? [];
    if (name !== undefined) {
      field = NAMES.get(name.toLowerCase().replace(/^(event\.\w+\.|(cancel|change)?productorder\.)|\.eq$/g, ''));
      if (!field)
        fault(
          `Events cannot be chosen by "${name}". Use eventType, provider or state.${meantParameter(name.split('.').at(-1) ?? '', ['eventType', 'provider', 'state'])}`,
        );
    }
    if (!field) continue;
    const found = known[field].find((choice) => choice.toLowerCase() === value.toLowerCase());
    if (found) filter[field] = [...new Set([...(filter[field] ?? []), found])];
    else fault(`"${value}" is not known.${meantChoice(value, known[field])}`);
  }
  if (faults.length > 0) throw new InvalidInput(faults);
  return filter;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text).replaceAll('\0', '');
  } catch {
    return text;
  }
}
