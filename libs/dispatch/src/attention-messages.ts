import type { Provider } from '#providers';
import type { DueCommand } from './due-command.service.js';

/** The attention item for an outcome that the gateway cannot settle: what happened, and what to do. */
export function unknownOutcomeMessage(
  provider: Provider,
  orderId: string,
  { task, sending }: DueCommand<'reconcile' | 'escalate'>,
  why: string,
): string {
  const { failure, refusal } = sending;
  const what = task ? `The ${task.kind} task` : 'The order';
  const sent = failure ? ` When it was sent, ${failure.problem}${failure.quote ? `: "${failure.quote}"` : ''}.` : '';
  const restored = sending.restored ? ' The database was restored, and it may have left since the backup.' : '';
  const codes = refusal?.reasons.flatMap(({ code }) => code ?? []).join(', ');
  const refused = refusal
    ? ` A repeat was refused${codes ? ` (${codes})` : ''}, perhaps only because the first arrived.`
    : '';
  const { lookup } = provider.adapter;
  const next = (task ? lookup?.tasks : lookup)
    ? 'The gateway goes on looking, and sends it again only if that proves it absent.'
    : 'It will not be sent again by itself.';
  const ask = task ? 'whether it got it' : `whether it has an order with our reference ${orderId}`;
  return (
    `${what} may or may not have reached ${provider.id}: ${why}.${restored}${sent}${refused} ${next} ` +
    `Ask the provider ${ask}, then resolve it with link, resend or abandon.`
  );
}

/** The same for a reply that says it was taken, and that could not be applied. */
export function unappliedReplyMessage(provider: Provider, { task }: DueCommand, cause: string): string {
  return (
    `${provider.id} has the ${task ? `${task.kind} task` : 'order'}, but its reply could not be applied: ${cause}. The reply ` +
    'is on the timeline, and nothing will be sent again by itself. Unless a look-up or a notification settles it soon, ' +
    'check the id with the provider and resolve it with link.'
  );
}
