import { ORDER_ATTENTION_CODES, type Statement } from '#model';
import type { AttentionKind } from './attention.entity.js';

// The English messages of attention items, except those stored in an order's progress, which are in `#model`. Each
// message is built from its params alone, so the params hold every fact in it. docs/runbook.md lists them.

interface AtProvider {
  provider: string;
}

interface Trouble extends AtProvider {
  /** What went wrong, as the transport, an adapter or an error describes it. */
  problem: string;
}

interface Outage extends Trouble {
  /** The orders that have failed, if they are so few that the cause may lie in them and not in the provider. */
  suspectOrders?: string[];
}

interface NotificationTrouble extends Trouble {
  /** The `problemCode` of the latest notification in the group. */
  problemCode: string;
}

interface LostOrder extends Trouble {
  reference: string;
  placedAt: string;
  providerOrderId?: string;
}

interface WrongClock extends AtProvider {
  hoursAhead: number;
  statedAt: string;
  receivedAt: string;
}

interface Contradiction extends AtProvider {
  /** The assumption's id. */
  assumption: string;
  text: string;
  remedy: string;
}

interface Waiting {
  minutes: number;
}

interface Subscriber {
  subscriptionId: string;
  /** How long an event is retried. */
  days: number;
}

interface AboutLine extends AtProvider {
  productId: string;
}

const CHECK_THE_WORKERS =
  'Check that a worker is running and reaches the queue, that the rate limit is not too low, and the log for failed jobs.';

const ITEMS = {
  processingFailed: {
    kind: 'processingFailed',
    message: ({ step, problem }: { step: string; problem: string }) =>
      `The gateway fails on this order's "${step}" step: ${problem}. It tries again at growing intervals, and its log ` +
      'has the details. Report the fault, and deal with the provider directly meanwhile.',
  },
  providerUnavailable: {
    kind: 'providerUnavailable',
    message: (outage: Outage) =>
      `${outage.provider} is not answering: ${outage.problem}. Its orders stay queued and leave when it is back. If this ` +
      `lasts, check its settings and ask the provider.${suspects(outage)}`,
  },
  requestsTurnedAway: {
    kind: 'providerMisconfigured',
    message: (outage: Outage) =>
      `${outage.provider} turns our requests away: ${outage.problem}. Check its URL and credentials with ` +
      `"order-gateway check". Its orders stay queued.${suspects(outage)}`,
  },
  ordersNotListed: {
    kind: 'providerMisconfigured',
    message: ({ provider, problem }: Trouble) =>
      `${provider} does not give a list of its orders: ${problem}. An order that it opens, as for a leaving customer, is ` +
      'missed if its notifications are lost. Ask it how orders are listed, and set that under "paths" in its adjustments.',
  },
  assumptionContradicted: {
    kind: 'providerDiffers',
    message: ({ provider, assumption, text, remedy }: Contradiction) =>
      `${provider} has contradicted the assumption "${assumption}", so an order could be lost or placed twice. The ` +
      `adapter assumes: ${text} ${remedy}`,
  },
  providerRemoved: {
    kind: 'providerRemoved',
    message: ({ provider }: AtProvider) =>
      `${provider} has unfinished orders, but is no longer in PROVIDERS. Nothing is sent for them, and its notifications ` +
      'are turned away. Put it back under this id, or resolve each order with "setState" or "abandon".',
  },
  providerClock: {
    kind: 'providerClock',
    message: ({ provider, hoursAhead, statedAt, receivedAt }: WrongClock) =>
      `${provider} dates notifications ahead of our clock, by ${clockLead(hoursAhead)}: one that arrived at ${receivedAt} ` +
      `says ${statedAt}. They are applied by their time of arrival, so one that is delayed may count as newer than it ` +
      'is. Ask it to check its clock and time zone.',
  },
  hubNotRegistered: {
    kind: 'hubRegistration',
    message: ({ provider, problem }: Trouble) =>
      `${provider} could not be told where to send its notifications: ${problem}. Check PUBLIC_URL and its credentials. ` +
      'Until then its orders are followed by polling.',
  },
  hubEntryNotDeleted: {
    kind: 'hubRegistration',
    message: ({ provider, problem }: Trouble) =>
      `${provider} still has an earlier hub entry of ours, because deleting it failed: ${problem}. The gateway keeps trying.`,
  },
  hubEntryUnknown: {
    kind: 'hubRegistration',
    message: ({ provider }: AtProvider) =>
      `${provider} may hold a second hub entry for us, whose id never reached us, so the gateway cannot delete it. ` +
      'Notifications that come twice do no harm. Ask it to remove all entries but the newest, then dismiss this.',
  },
  hubEntryForbidden: {
    kind: 'hubRegistration',
    message: ({ provider, entryId }: AtProvider & { entryId: string }) =>
      `${provider} does not let us delete our earlier hub entry ${entryId}, perhaps because other credentials made it. ` +
      'Notifications that come twice do no harm. Ask it to remove that entry, then dismiss this.',
  },
  ordersStuck: {
    kind: 'workStuck',
    message: ({ provider, minutes, pausedBy }: AtProvider & Waiting & { pausedBy?: string }) =>
      `Orders for ${provider} have been waiting for over ${minutes} minutes. ` +
      (pausedBy ? `${pausedBy} has paused it: resume it when it may have them.` : CHECK_THE_WORKERS),
  },
  notificationsStuck: {
    kind: 'workStuck',
    message: ({ minutes }: Waiting) =>
      `Notifications have been waiting for over ${minutes} minutes. ${CHECK_THE_WORKERS}`,
  },
  databaseRestored: {
    kind: 'databaseRestored',
    message: ({ since = 'the beginning', move }: { since?: string; move: number }) =>
      `The database was restored or failed over, and may lack anything since ${since}. What was queued is not sent until ` +
      'it is known not to have left. Have the CRM post its orders and tasks since then again, each with an Original-Id ' +
      'header. Ask each provider that has no look-up to repeat its notifications since then. Then dismiss this. If it was ' +
      `a planned move that lost nothing, and is the latest, say so with POST /gateway/v1/database/moves/${move}/lossless.`,
  },
  notificationUnreadable: {
    kind: 'notificationUnreadable',
    message: ({ provider, problem }: NotificationTrouble) =>
      `A notification from ${provider} changed nothing. ${problem} Read it; replay it once the gateway can, or dismiss this.`,
  },
  notificationUnmatched: {
    kind: 'notificationUnmatched',
    message: ({ provider, problem }: NotificationTrouble) =>
      `A notification from ${provider} matches nothing. ${problem} If it belongs to an order of ours, link that order; ` +
      'otherwise dismiss this.',
  },
  notifiedOrderLost: {
    kind: 'notificationUnmatched',
    message: ({ provider, problem }: LostOrder) =>
      `A notification from ${provider} matches nothing. ${problem} Do not order it anew: the provider has it.`,
  },
  subscriberFailing: {
    kind: 'subscriberFailing',
    message: ({ subscriptionId, problem, days }: Subscriber & { problem: string }) =>
      `Subscriber ${subscriptionId} is not taking its events: ${problem}. Each is retried for ${days} days. Mend its ` +
      'callback, or remove it.',
  },
  eventsGivenUp: {
    kind: 'subscriberFailing',
    message: ({ subscriptionId, days }: Subscriber) =>
      `Events for subscriber ${subscriptionId} were given up after ${days} days. When it is mended, replay them.`,
  },
  offerDiffers: {
    kind: 'lineInDoubt',
    message: ({
      provider,
      productId,
      offerId,
      matchedOfferId,
    }: AboutLine & { offerId: string; matchedOfferId?: string }) =>
      `What ${provider} has on line ${productId} is not ${offerId}, so the line now shows ${matchedOfferId ?? 'no offer'}. ` +
      'Order the offer that the customer should have, or tell billing and dismiss this.',
  },
  lineMayHaveEnded: {
    kind: 'lineInDoubt',
    message: ({ provider, productId, reason }: AboutLine & { reason: string }) =>
      `${provider} refused this order with ${reason}, which it gives for a line that has already ended. Line ${productId} ` +
      'is still live in our inventory. Ask when it ended, and record that with a PATCH of the product.',
  },
  endedLineUnknown: {
    kind: 'lineInDoubt',
    message: ({ provider, reference }: AtProvider & { reference: string }) =>
      `${provider} has ended the line with the reference ${reference}, but no live line of ours has that, or several do. ` +
      'Find the line, record its end with a PATCH of the product, and dismiss this.',
  },
  linesJoined: {
    kind: 'lineInDoubt',
    message: ({ productId, otherOrderId }: { productId: string; otherOrderId: string }) =>
      `Two records have proved to be one line, ${productId}, and order ${otherOrderId} is open on it as well as this one. ` +
      'Check that both are wanted, and cancel one if not.',
  },
} satisfies Record<string, { kind: AttentionKind; message: (params: never) => string }>;

type Items = typeof ITEMS;

/** An attention item's kind, code, params and message. */
export type AttentionStatement = Statement & { kind: AttentionKind };

/** The codes of all attention items, including those stored in an order's progress. */
export const ATTENTION_CODES = [...ORDER_ATTENTION_CODES, ...Object.keys(ITEMS)];

export function attentionStatement<Code extends keyof Items>(
  code: Code,
  params: Parameters<Items[Code]['message']>[0],
): AttentionStatement {
  const { kind, message } = ITEMS[code];
  return { kind, code, params: { ...params }, message: message(params as never) };
}

/**
 * Roughly how far a provider's clock is ahead. The text is coarse, so that small changes in the skew do not alter it.
 */
export function clockLead(hours: number): string {
  if (hours < 1) return 'minutes';
  return hours > 48 ? 'days or more' : `about ${hours} h`;
}

function suspects({ suspectOrders }: Outage): string {
  if (!suspectOrders) return '';
  return ` Only these orders have been tried since, so the cause may lie in them: ${suspectOrders.join(', ')}.`;
}
