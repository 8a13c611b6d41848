import { isFinal, isObject, type JsonObject } from '#model';
import type { Assumption, AssumptionTest } from './contract/assumption.js';
import { isResource, list, object } from './read.js';

// What the dialects' assumptions have in common.

export const ORDER_REQUEST = /^POST \/productOrder$/;
/** How a complaint says that an attribute is missing, in the providers' languages. */
export const SAYS_MISSING = /missing|required|mandatory|fehlt|pflicht|manqu|obligatoire|brak|wymagan/i;
/** How it says that an attribute or its value is not taken. */
export const SAYS_WRONG =
  /invalid|not valid|must|only|unknown|unrecogni|not allowed|cannot|ungültig|unzulässig|inconnu|błędn|nieznan/i;

/** Whether `value` is, or holds at any depth, an object that `matches`. */
export function holds(value: unknown, matches: (each: JsonObject) => unknown): boolean {
  if (Array.isArray(value)) return value.some((each) => holds(each, matches));
  return isObject(value) && (Boolean(matches(value)) || Object.values(value).some((each) => holds(each, matches)));
}

interface SentForm {
  /** Matches the method and path of the requests concerned. */
  request: RegExp;
  /** Picks out an object in the body that has the form in question. */
  has: (each: JsonObject) => unknown;
  /** A complaint is about that form if it matches all of these. */
  complaint: readonly RegExp[];
}

/** The provider takes a form that we send. A refusal or a later rejection contradicts that only if it names the form. */
export function takesForm({ request: concerned, has, complaint: words }: SentForm): AssumptionTest {
  const unlessNamed = (complaint = ''): false | undefined =>
    words.every((word) => word.test(complaint)) ? false : undefined;
  return {
    exchange({ request, sentBody, isTaken, complaint }) {
      if (!concerned.test(`${request.method} ${request.path}`) || !holds(request.body, has)) return undefined;
      if (isTaken) return true;
      // If an adjustment has replaced the form, the refusal is of that adjustment.
      return holds(sentBody, has) ? unlessNamed(complaint) : undefined;
    },
    notification({ body, parsed }) {
      if (concerned !== ORDER_REQUEST || parsed.about !== 'order') return undefined;
      const { state, reasons = [] } = parsed.report;
      if (state?.state !== 'rejected' || !holds(object(body).event, has)) return undefined;
      return unlessNamed(reasons.map(({ text }) => text).join(' '));
    },
  };
}

/** A test over the provider's copy of an order, whether that comes as a reply or in `event.productOrder`. */
export function inItsOrder(test: (order: JsonObject) => boolean | undefined): AssumptionTest {
  return {
    exchange: ({ reply }) => (isResource(reply.body) ? test(object(reply.body)) : undefined),
    notification: ({ body }) => test(object(object(object(body).event).productOrder)),
  };
}

/** True if every entry passes, false if one does not, and nothing if there is none. */
export function allOf<Entry>(entries: readonly Entry[], passes: (entry: Entry) => unknown): boolean | undefined {
  return entries.length === 0 ? undefined : entries.every(passes);
}

/** A wrong password is refused with the same statuses, so the reply must speak of a key or a scope. */
export const CREDENTIALS_SUFFICE: AssumptionTest = {
  exchange({ reply, isTaken }) {
    if (isTaken) return true;
    const wantsMore = [401, 403].includes(reply.status) && /api.?key|scope/i.test(JSON.stringify(reply.body ?? ''));
    return wantsMore ? false : undefined;
  },
};

export const EVENTS_HOLD_THE_ORDER: AssumptionTest = {
  notification({ body, parsed }) {
    if (parsed.about !== 'unknown') return true;
    // A ping has no event type either, but tells of no state.
    const isUnfound = ['noResource', 'noEventType'].includes(parsed.problem.code) && holds(body, ({ state }) => state);
    return isUnfound ? false : undefined;
  },
};

/** Confirmed only by a final state, since by then the earlier ones have been seen too. */
export function knowsStates(eventTypes: RegExp): AssumptionTest {
  return {
    notification({ parsed }) {
      if (!eventTypes.test(parsed.eventType ?? '')) return undefined;
      if (parsed.about === 'unknown') return parsed.problem.code === 'unknownState' ? false : undefined;
      const { state, task } = parsed.about === 'order' ? parsed.report : {};
      const hasEnded = state ? isFinal(state.state) : task?.state === 'done' || task?.state === 'terminatedWithError';
      return hasEnded || undefined;
    },
  };
}

/** Every dialect makes this assumption, about the events whose type matches `eventTypes`. */
export function knownStates(text: string, eventTypes: RegExp): Assumption {
  return {
    id: 'known-states',
    text,
    shownBy: 'An order that ends',
    test: knowsStates(eventTypes),
    risksOrders: true,
    remedy: 'Rename the state, and replay the notifications that could not be read.',
    adjustment: `# Another word for a state
incoming: '$ ~> | **[state = "delivered"] | { "state": "completed" } |'`,
  };
}

/** A list that is filtered by `parameter` has only rows that show the reference, and has one if the provider does. */
export function findsByReference(parameter: string): AssumptionTest {
  return {
    exchange({ request, reply, isTaken, complaint, isControl }) {
      const [, reference] = request.path.split(`?${parameter}=`);
      if (reference === undefined) return undefined;
      if (!isTaken) return complaint === undefined ? undefined : false;
      const showsIt = allOf(list(reply.body), (row) => JSON.stringify(row).includes(reference));
      return showsIt ?? (isControl ? false : undefined);
    },
  };
}
