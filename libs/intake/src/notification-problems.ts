import type { Statement } from '#model';

// The English messages for the problems that the gateway itself finds in a notification. Each adapter has its own
// messages for what it cannot read. docs/runbook.md lists the codes of both.

/** An order of ours that the provider reports on, and that the gateway does not have. */
export interface LostOrder {
  reference: string;
  placedAt: string;
  providerOrderId?: string;
}

const MESSAGES = {
  unknownOrder: () => 'It names no order that the gateway knows.',
  unknownTask: () => 'It is about a task that the gateway did not send.',
  lostOrder: ({ reference, placedAt, providerOrderId }: LostOrder) =>
    `It carries a reference of ours, ${reference}, from ${placedAt}, but the gateway has no such order. If a restore ` +
    `lost it, adopt it${providerOrderId === undefined ? '' : ` as ${providerOrderId}`}, or have the CRM post it again ` +
    'with that Original-Id.',
  deletedOrder: () => 'Its order has been deleted.',
  linkedElsewhere: ({ orderId }: { orderId: string }) => `Its provider id is linked to order ${orderId}.`,
  secondCopy: () => 'It is about a second copy of the order.',
  discardedCopy: () => 'It is about a second copy, which the provider threw out.',
  othersProduct: () => 'It is about another operator’s product.',
  futureEventTime: ({ statedAt }: { statedAt: string }) =>
    `Its event time, ${statedAt}, is in the future, so its time of arrival counts.`,
  providerRemoved: () => 'Its provider is no longer configured.',
  adjustmentFailed: ({ problem }: { problem: string }) => `It was not read, because ${problem}.`,
  applyingFailed: () => 'Applying it failed; the gateway’s log has the cause.',
} satisfies Record<string, (params: never) => string>;

type Messages = typeof MESSAGES;

export function notificationProblem<Code extends keyof Messages>(
  code: Code,
  ...[params]: Parameters<Messages[Code]>
): Statement {
  return { code, params: params && { ...params }, message: MESSAGES[code](params as never) };
}
