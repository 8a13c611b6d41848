import type { ScenarioStep } from '#adapter';
import { isFinal, type OrderState, type OrderView, type Reason } from '#model';
import type { TimelineEntry } from '#orders';

export type Verdict = { result: 'passed'; at?: string } | { result: 'failed' | 'waiting'; found: string };

/** If the completion overtakes the notification of `inProgress`, the order never shows that state. These states imply it. */
const LEADS_TO: Partial<Record<OrderState, OrderState[]>> = { inProgress: ['completed', 'partial', 'failed'] };

/** An event of the order itself, as its timeline has it. */
interface Happened {
  at: string;
  eventType: string;
  state: string;
}

export function describeStep(step: ScenarioStep): string {
  if ('expect' in step) return `The order becomes ${step.expect}`;
  if ('providerState' in step) return `The provider calls the order ${step.providerState}`;
  if ('reason' in step) return `The order’s reason has the code ${step.reason}`;
  if ('question' in step) return `The provider asks a question of the kind ${step.question}`;
  if ('cancel' in step) return 'The provider grants a cancellation';
  if ('cancelRefused' in step) return 'The provider turns a cancellation down';
  if ('change' in step) return `The provider grants a change of the kind ${String(step.change.kind)}`;
  return 'The provider finds the order by our reference';
}

/**
 * Judges a step that sends nothing. A state counts also if the order has passed through it since the step before,
 * because that can happen between two looks, or while the trial is stopped.
 */
export function judge(
  step: ScenarioStep,
  order: OrderView,
  timeline: readonly TimelineEntry[],
  since: string,
): Verdict {
  const events = eventsIn(timeline);
  const unmet = (isOver: boolean): Verdict => ({ result: isOver ? 'failed' : 'waiting', found: describeOrder(order) });
  const passed = (event = events.at(-1)): Verdict => ({ result: 'passed', at: event?.at });
  if ('expect' in step) {
    const changes = events.filter(({ eventType }) => /Create|StateChange/.test(eventType));
    const reached = changes.find(({ at, state }) => at >= since && state === step.expect);
    const isPast = LEADS_TO[step.expect]?.includes(order.state) === true;
    return reached || order.state === step.expect || isPast ? passed(reached) : unmet(isFinal(order.state));
  }
  if ('question' in step) {
    const isAsked = order.requiredAction.some(({ kind }) => kind === step.question);
    const asked = events.findLast(({ eventType }) => eventType.includes('InformationRequired'));
    return isAsked ? passed(asked) : unmet(isFinal(order.state));
  }
  if ('reason' in step) {
    const reasons = order.stateReason ?? [];
    // A provider may give its reason after the state, and YAML drops a code's leading zeros.
    const isGiven = reasons.some(({ code }) => code === step.reason || Number(code) === Number(step.reason));
    return isGiven ? passed() : unmet(order.state === 'completed' || (isFinal(order.state) && reasons.length > 0));
  }
  const isCalledSo =
    'providerState' in step && order.providerOrder.state?.toLowerCase() === step.providerState.toLowerCase();
  // A provider may have further words for an order that it has completed.
  return isCalledSo ? passed() : unmet(isFinal(order.state) && order.state !== 'completed');
}

export function describeOrder({ state, stateReason, providerOrder, requiredAction }: OrderView): string {
  if (providerOrder.submission === 'queued' || providerOrder.submission === 'sending')
    return providerOrder.sendAt ? `The order waits until ${providerOrder.sendAt}.` : 'The order has not left yet.';
  if (providerOrder.submission === 'unknown') return 'It is not known whether the provider has the order.';
  const word = providerOrder.state ?? state;
  const called = word.toLowerCase() === state.toLowerCase() ? '' : `, which the provider calls ${word}`;
  const asks = requiredAction.map(({ kind }) => ` The provider asks a question of the kind ${kind}.`);
  return `The order is ${state}${called}${describeReasons(stateReason)}${asks.join('')}`;
}

/** The end of a sentence. */
export function describeReasons(reasons: readonly Reason[] = []): string {
  const said = reasons.map(({ code, text }) => [code, text].filter(Boolean).join(' ')).join('; ');
  return said ? `: ${said}${/[.)]$/.test(said) ? '' : '.'}` : '.';
}

function eventsIn(timeline: readonly TimelineEntry[]): Happened[] {
  return timeline.flatMap(({ kind, taskId, at, detail }) =>
    kind === 'event' && taskId === undefined ? { ...(detail as Omit<Happened, 'at'>), at } : [],
  );
}
