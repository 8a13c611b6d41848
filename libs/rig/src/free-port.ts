import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';

/** A port stays free until whoever asked for it listens, and they may ask for another first. */
const givenOut = new Set<number>();

/**
 * Above 10080, the last port that `fetch` refuses, and below the ephemeral range, where a client that retries a closed
 * port could connect to itself.
 */
export async function freePort(): Promise<number> {
  const port = randomInt(10_081, 32_000);
  if (givenOut.has(port)) return freePort();
  givenOut.add(port);
  const server = createServer().listen(port, '127.0.0.1');
  const free = await once(server, 'listening').then(
    () => true,
    () => false,
  );
  if (free) await once(server.close(), 'close');
  return free ? port : freePort();
}
