import type { INestApplicationContext } from '@nestjs/common';
import { isFinal, type OrderView } from '#model';
import type { Sandbox } from '#sandbox';
import type { Config } from '../../config.js';
import { fillDesk } from './fill-desk.js';
import { ORDERS, SandboxClient } from './sandbox-client.js';

export const SANDBOX_KEY = 'sandbox';

/** On the first start, shows an example order complete with each provider, and fills the desk meanwhile. */
export async function placeExamples(
  { settings, accounts }: Config,
  app: INestApplicationContext,
  simulators: Sandbox,
  signal: AbortSignal,
): Promise<void> {
  const client = new SandboxClient(settings.publicUrl, SANDBOX_KEY, signal);
  if ((await client.call<unknown[]>(`${ORDERS}?limit=1&fields=none`)).length > 0) return;
  console.log('\nPlacing an example order with each provider:');
  const placed = await Promise.all(
    accounts.map(({ id, dialect }) =>
      client.call<OrderView>(ORDERS, {
        provider: id,
        ...dialect.examples.order[0]?.body,
        externalId: `EXAMPLE-${id}`,
      }),
    ),
  );
  const [problems] = await Promise.all([
    fillDesk(app, simulators, client),
    ...placed.map(({ id }) => follow(client, id)),
  ]);
  console.log('The console has a desk of invented customers, with questions, refusals and late orders to try.');
  if (problems[0] !== undefined) console.log(`${problems.length} of its orders are missing. ${problems[0]}`);
}

export function sayWhatToTry(publicUrl: string): void {
  console.log(`
The sandbox is up. Its providers are simulated.
  Swagger  ${publicUrl}/docs
  Console  ${publicUrl}/console
  API key  ${SANDBOX_KEY}

  curl -H 'Authorization: Bearer ${SANDBOX_KEY}' '${publicUrl}${ORDERS}?fields=provider,state,externalId'

Ctrl-C stops it.`);
}

async function follow(client: SandboxClient, id: string): Promise<void> {
  let shown: string | undefined;
  await client.until(id, ({ provider, state }) => {
    if (state !== shown) console.log(`  ${provider.padEnd(12)}${id}  ${state}`);
    shown = state;
    return isFinal(state);
  });
}
