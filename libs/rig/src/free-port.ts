import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once, type EventEmitter } from 'node:events';
import { createServer } from 'node:net';

const LOOPBACK = '127.0.0.1';

/**
 * 10080 is the last port that `fetch` refuses. An embedded Postgres picks its port from 20000 up, and the system picks
 * those of outgoing connections higher still, so neither can take a port that was given out here.
 */
const [FIRST, END] = [10_081, 20_000];

/**
 * A TCP port on loopback that nothing listens on, and that no other caller gets, in this process or any other.
 *
 * The caller may listen much later, or stop and listen again. To reserve the port meanwhile, this process holds the
 * UDP port of the same number until it ends, which does not hinder TCP.
 */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = randomInt(FIRST, END);
    const reservation = createSocket('udp4').bind(port, LOOPBACK).unref();
    if ((await listens(reservation)) && (await isUnused(port))) return port;
    reservation.close();
  }
}

async function isUnused(port: number): Promise<boolean> {
  const server = createServer().listen(port, LOOPBACK);
  if (!(await listens(server))) return false;
  await once(server.close(), 'close');
  return true;
}

function listens(socket: EventEmitter): Promise<boolean> {
  return once(socket, 'listening').then(
    () => true,
    () => false,
  );
}
