import { setTimeout as sleep } from 'node:timers/promises';
import { isFinal, type JsonObject, type OrderView } from '#model';
import { ORDERING_API } from '#orders';
import { StartError } from '#platform';
import type { Account } from '#providers';
import type { Sandbox } from '#sandbox';
import type { Config } from '../config.js';

export const SANDBOX_KEY = 'sandbox';

/** Each is placed with the first simulator that has the story, and left for the user to answer. */
const LEFT_WAITING = {
  'cost-estimate': 'A cost estimate to accept or decline',
  'failed-visit': 'A failed visit to reschedule',
  'lost-reply': 'An unknown outcome to resolve',
  slow: 'A slow order to cancel',
};
const PATIENCE_MS = 60_000;

/** On the first start, places example orders through the public API and shows them complete. Then says what to try. */
export async function showAround(
  { settings, accounts }: Config,
  simulators: Sandbox,
  signal: AbortSignal,
): Promise<void> {
  const orders = `${settings.publicUrl}${ORDERING_API}/productOrder`;
  const call = async <T>(path: string, body?: JsonObject): Promise<T> => {
    const headers = { Authorization: `Bearer ${SANDBOX_KEY}`, 'Content-Type': 'application/json' };
    const reply = await fetch(orders + path, {
      method: body ? 'POST' : 'GET',
      headers,
      body: body && JSON.stringify(body),
    });
    if (!reply.ok) throw new StartError(`An example order was refused: ${await reply.text()}`);
    return (await reply.json()) as T;
  };
  const place = ({ id, dialect }: Account, changes: JsonObject): Promise<OrderView> =>
    call('', { provider: id, ...dialect.examples.order[0]?.body, ...changes });

  if ((await call<unknown[]>('?limit=1&fields=none')).length === 0) {
    console.log('\nPlacing an example order with each provider:');
    const placed = await Promise.all(
      accounts.map((account) => place(account, { externalId: `EXAMPLE-${account.id}` })),
    );
    await Promise.all(placed.map(({ id }) => follow(() => call(`/${id}`), signal)));
    for (const [tag, what] of Object.entries(LEFT_WAITING)) {
      const account = accounts.find(({ id }) => simulators.providers[id]?.stories.some((story) => story.tag === tag));
      if (account) await place(account, { externalId: `TRY-${tag}`, description: `${what} [sandbox:${tag}]` });
    }
    console.log('A few more orders wait for an answer, so that there is something to try.');
  }
  console.log(`
The sandbox is up. Its providers are simulated.

  Swagger  ${settings.publicUrl}/docs
  Console  ${settings.publicUrl}/console
  API key  ${SANDBOX_KEY}

  curl -H 'Authorization: Bearer ${SANDBOX_KEY}' '${orders}?fields=provider,state,externalId'

Ctrl-C stops it.`);
}

async function follow(read: () => Promise<OrderView>, signal: AbortSignal): Promise<void> {
  let shown: string | undefined;
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline && !signal.aborted;) {
    const { id, provider, state } = await read();
    if (state !== shown) console.log(`  ${provider.padEnd(12)}${id}  ${state}`);
    shown = state;
    if (isFinal(state)) return;
    await sleep(200);
  }
}
