import type { ProviderRequest } from '#adapter';
import type { Call } from '../executor/call.js';
import type { Adjustments } from './adjustments-file.js';
import { AdjustmentFailed, evaluate, type Evaluate } from './evaluate.js';

/**
 * The request as it really leaves. Throws `AdjustmentFailed` if the expression fails, or loses a reference by which the
 * gateway would find the order or task again.
 */
export async function adjustRequest(
  { paths, outgoing }: Adjustments,
  { operation: { request }, purpose, orderId, task }: Call<unknown>,
  run: Evaluate = evaluate,
): Promise<ProviderRequest> {
  const path = Object.entries(paths).reduce((text, [from, to]) => text.replace(from, () => to), request.path);
  const key = task ? (task.kind === 'cancel' ? 'cancel' : 'change') : 'submit';
  const source = purpose === 'order' || purpose === 'task' ? outgoing[key] : undefined;
  if (source === undefined || request.body === undefined) return { ...request, path };

  const body = await run(`outgoing.${key}`, source, request.body);
  const times = (value: unknown, reference: string): number =>
    JSON.stringify(value).split(JSON.stringify(reference)).length;
  const references = [orderId, task?.id].filter((id) => id !== undefined);
  if (references.some((reference) => times(body, reference) < times(request.body, reference)))
    throw new AdjustmentFailed(`the adjustment outgoing.${key} removes or changes our reference`);
  return { ...request, path, body };
}

/** A reply's or a notification's body as the adapter is to read it. What is not JSON stays as it is. */
export async function adjustIncoming(
  { incoming }: Adjustments,
  body: unknown,
  run: Evaluate = evaluate,
): Promise<unknown> {
  return incoming === undefined || typeof body !== 'object' || body === null
    ? body
    : await run('incoming', incoming, body);
}
