import { isGiven, readEach, text, word, type StateTable, type WireObject } from '#adapter';
import { unlessEmpty, type Alert, type JsonObject, type Milestone } from '#model';
import { MEANING, POINT_OF_NO_RETURN, readMessages } from './codes.js';
import { readTime } from './time.js';

// How an order is getting on: its milestones, its jeopardy alerts, and the states that it has been through.

export function readMilestones(order: WireObject): Milestone[] {
  return readEach(order.list('productOrderMilestone'), (milestone) => unlessEmpty(readMilestone(milestone))).flat();
}

/** A milestone with several messages is shown once for each. */
function readMilestone(milestone: WireObject): Milestone[] {
  // The id is not needed, because the gateway identifies a milestone by its content.
  milestone.skip('id');
  const messages = readMessages(milestone, milestone.spelling('milestoneMessage', 'message'), MEANING.beforeDelivery);
  const date = milestone.instant('milestoneDate');
  const itemId = readItemId(milestone);
  milestone.expect('name', POINT_OF_NO_RETURN.name);
  return (messages ?? [{}]).flatMap(({ code, text: message }) => {
    const noReturn = word(milestone.raw.name) === word(POINT_OF_NO_RETURN.name) || code === POINT_OF_NO_RETURN.code;
    const name = noReturn ? POINT_OF_NO_RETURN.name : (milestone.text('name') ?? code);
    return name === undefined ? [] : [{ name, date, code, message, itemId }];
  });
}

/** FIT has no event that closes an alert, so an alert stays open until its order ends. */
export function readAlerts(order: WireObject, hasEnded: boolean): Alert[] {
  return order.list('productOrderJeopardyAlert').map((alert) => {
    const messages = readMessages(alert, alert.spelling('jeopardyAlertMessage', 'message'), MEANING.beforeDelivery);
    const [said, ...others] = messages ?? [];
    const words = [said?.text, ...others.map((other) => [other.code, other.text].filter(Boolean).join(': '))];
    const name = readAlertName(alert);
    const date = alert.instant('alertDate');
    return {
      id: alert.text('id') ?? [name ?? said?.code ?? 'jeopardy', date].filter(Boolean).join('@'),
      kind: 'jeopardy',
      status: hasEnded ? 'closed' : 'open',
      date,
      code: said?.code ?? name,
      message: text(words.filter(Boolean).join('; ')) ?? alert.text('exception') ?? name,
      itemId: readItemId(alert),
    };
  });
}

/** The alert data that a canonical alert has no attribute for: the names, and the latest of the estimated end dates. */
export function readAlertDetails(order: WireObject): JsonObject {
  const alerts = order.list('productOrderJeopardyAlert');
  const ends = alerts.map(({ raw }) => readTime(raw.estimatedAlertEndDate));
  const lastEnd = ends.filter(Boolean).sort().at(-1);
  if (lastEnd) for (const alert of alerts.filter((_, i) => ends[i] === lastEnd)) alert.use('estimatedAlertEndDate');
  return {
    alertNames: unlessEmpty([...new Set(alerts.flatMap((alert) => readAlertName(alert) ?? []))]),
    estimatedAlertEndDate: lastEnd,
  };
}

function readAlertName(alert: WireObject): string | undefined {
  return alert.text('name') ?? alert.text('jeopardyType');
}

/** A canonical milestone or alert names one item at most, so a list of several items goes to `unmapped`. */
function readItemId(entry: WireObject): string | undefined {
  const [item, another] = entry.list('productOrderItem');
  return another ? undefined : (item?.text('productOrderItemId') ?? item?.text('id'));
}

/**
 * Skips the state history of an order or task, and the time of its current state. Each state was shown while it was
 * current, and the timeline has them all.
 */
export function skipStateHistory(resource: WireObject, states: StateTable<unknown>): void {
  resource.skip('stateChangeDate', readTime);
  for (const change of resource.list('stateChangeHistory')) {
    change.skip('state', states);
    change.skip('stateChangeDate', readTime);
    change.skip('stateChangeMessage', isGiven);
  }
}
