import { probe, type Adapter, type Operation } from '#adapter';
import { isObject } from '#model';
import { newId } from '#platform';
import { settingsPrefix } from './accounts.js';
import type { Outcome } from './executor/outcome.js';
import type { Provider } from './provider.js';

/** With these, an API turns down a request for something that it has. */
const TURNED_DOWN = [400, 403, 405, 422];
const NOWHERE = '/noSuchResource';

/** A request to the ordering API that orders nothing. With no look-up, the API can only turn the method down. */
export function harmlessRead({ lookup }: Adapter): Operation<unknown> {
  return lookup?.ordersByReference(newId()) ?? probe('/productOrder');
}

/** Tries an account's addresses and credentials with reads that order nothing. Throws what is wrong, or not shown to be right. */
export async function checkAccount(provider: Provider): Promise<{ settings: string[]; tookCredentials: boolean }> {
  const { lookup, inventory, probes = [] } = provider.adapter;
  const settings = [await checkBase(provider, harmlessRead(provider.adapter), lookup ? isList : isTurnedDown([405]))];
  for (const each of probes) settings.push(await checkBase(provider, each, isTurnedDown(TURNED_DOWN)));
  if (inventory) {
    const operation = inventory({ productId: '0' });
    const { reply: { status = 0 } = {}, problem } = await provider.executor.run({ operation, purpose: 'probe' });
    if (![200, 400, 404].includes(status)) throw new Error(problem);
  }
  // A method may be turned down before the credentials are looked at.
  return { settings, tookCredentials: (lookup ?? inventory) !== undefined };
}

function isList({ kind }: Outcome): boolean {
  return kind === 'accepted';
}

function isTurnedDown(statuses: readonly number[]): (outcome: Outcome) => boolean {
  return (outcome) =>
    isList(outcome) || (statuses.includes(outcome.reply?.status ?? 0) && isObject(outcome.reply?.body));
}

/**
 * Any server answers something, and a wrong path on the right one gets an error of the right form. So a base URL counts
 * as right only if its resource answers as expected, and a made-up one beside it does not.
 */
async function checkBase(
  { id, executor, secrets }: Provider,
  operation: Operation<unknown>,
  isExpected: (outcome: Outcome) => boolean,
): Promise<string> {
  const call = { operation, purpose: 'probe' } as const;
  const request = secrets.maskInData((await executor.adjust(call)).request);
  const outcome = await executor.run(call);
  const { reply, problem } = outcome;
  const setting = settingsPrefix(id) + (request.base ?? 'BASE_URL');
  if (outcome.kind === 'notTaken' && outcome.tokenRefused)
    throw new Error(`${problem}. Check ${settingsPrefix(id)}TOKEN_URL, and the client’s id, secret and scope`);
  if (!reply || reply.status === 401) throw new Error(problem);
  const answer = `to GET ${request.path.replace(/\?.*/, '')} ${problem}`;
  if (!isExpected(outcome)) throw new Error(`${setting} is not shown to be right: ${answer}`);
  const control = await executor.run({ operation: probe(NOWHERE, request.base), purpose: 'probe' });
  if (!control.reply) throw new Error(control.problem);
  if (control.reply.status === reply.status && isExpected(control))
    throw new Error(`${setting} is not shown to be right: ${answer}, as it does to ${NOWHERE}`);
  return setting;
}
