import type { Provider } from '#providers';
import type { Due } from './due-command.js';

/** The attention item for an outcome that the gateway cannot settle: what happened, and what to do. */
export function askAPerson(provider: Provider, orderId: string, { task, sending }: Due, why: string): string {
  const what = task ? `The ${task.kind} task` : 'The order';
  const codes = sending.refusal?.reasons.flatMap(({ code }) => code ?? []).join(', ');
  const refused = sending.refusal
    ? ` A repeat was refused${codes ? ` (${codes})` : ''}, perhaps only because the first arrived.`
    : '';
  const ask = task ? 'whether it got it' : `whether it has an order with our reference ${orderId}`;
  return (
    `${what} may or may not have reached ${provider.id}: ${why}.${refused} It will not be sent again by itself. ` +
    `Ask the provider ${ask}, then resolve it with link, resend or abandon.`
  );
}

/** The same for a reply that says it was taken, and that could not be applied. */
export function askAboutReply(provider: Provider, { task }: Due, cause: string): string {
  return (
    `${provider.id} has the ${task ? `${task.kind} task` : 'order'}, but its reply could not be applied: ${cause}. The reply ` +
    'is on the timeline, and nothing will be sent again by itself. Ask the provider for the right id, and resolve it with link.'
  );
}
