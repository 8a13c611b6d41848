import type { ProviderRequest } from '#adapter';
import type { TaskKind } from '#model';
import type { Adjustments } from './adjustments-file.js';
import { AdjustmentFailed, evaluate } from './evaluate.js';

/**
 * The request as it really leaves. Throws `AdjustmentFailed` if the expression fails, or loses one of the `references`
 * by which the gateway would find the order or task again.
 */
export async function adjustOutgoing(
  { outgoing }: Adjustments,
  kind: 'submit' | TaskKind,
  request: ProviderRequest,
  references: readonly string[],
): Promise<ProviderRequest> {
  const key = kind === 'submit' || kind === 'cancel' ? kind : 'change';
  const source = outgoing[key];
  if (source === undefined || request.body === undefined) return request;
  const body = await evaluate(`outgoing.${key}`, source, request.body);
  const times = (value: unknown, reference: string): number =>
    JSON.stringify(value).split(JSON.stringify(reference)).length;
  if (references.some((reference) => times(body, reference) < times(request.body, reference)))
    throw new AdjustmentFailed(`the adjustment outgoing.${key} removes or changes our reference`);
  return { ...request, body };
}

/** A reply's or a notification's body as the adapter is to read it. What is not JSON stays as it is. */
export async function adjustIncoming({ incoming }: Adjustments, body: unknown): Promise<unknown> {
  return incoming === undefined || typeof body !== 'object' || body === null
    ? body
    : await evaluate('incoming', incoming, body);
}
