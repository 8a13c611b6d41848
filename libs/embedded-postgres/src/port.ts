import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { EmbeddedPostgresError, OR_EXTERNAL } from './errors.js';

export const LOOPBACK = '127.0.0.1';

// Below the ephemeral range, where a client that retries a closed port can connect to itself and block it.
const [FIRST, END] = [20_000, 32_768];

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = createServer((socket) => socket.destroy());
    probe.once('error', () => resolve(false));
    probe.listen({ port, host: LOOPBACK, exclusive: true }, () => probe.close(() => resolve(true)));
  });
}

export async function choosePort(previous: number): Promise<number> {
  if (Number.isInteger(previous) && previous >= FIRST && previous < END && (await isFree(previous))) return previous;
  for (let attempt = 0; attempt < 100; attempt++) {
    const port = randomInt(FIRST, END);
    if (await isFree(port)) return port;
  }
  throw new EmbeddedPostgresError(
    `The embedded Postgres found no free port on ${LOOPBACK} from ${FIRST} to ${END - 1}. Free one, ${OR_EXTERNAL}`,
  );
}
