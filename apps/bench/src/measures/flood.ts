import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Bench } from '../bench.js';
import { ORDER } from '../orders.js';
import { report, whole } from '../report.js';
import { ORDERS, SLOW_STEP_MS, Stage } from '../stage.js';

const SECONDS = 20;
const MIB = 1024 * 1024;
const SENDERS = ['first', 'second', 'third', 'fourth'];
const IMPORT = `/gateway/v1/providers/${ORDER.provider}/products/import`;

/** An order that is taken, of almost the largest size. */
const LARGE_ORDER = Buffer.from(JSON.stringify({ ...ORDER, externalId: undefined, remark: 'x'.repeat(MIB - 4000) }));

interface Clients {
  count: number;
  line: string;
  body?: Buffer;
  /** A wrong key, where the others take one of `SENDERS`. */
  isStranger?: boolean;
  /** It sends all but the last byte, or reads none of the reply, and then waits. */
  stalls?: boolean;
}

const FLOODS: Record<string, Clients> = {
  '200 strangers, 20 MB each': { count: 200, line: `POST ${IMPORT}`, body: Buffer.alloc(20e6, 'x'), isStranger: true },
  '500 callers, 1 MiB orders': { count: 500, line: `POST ${ORDERS}`, body: LARGE_ORDER },
  '2,000 stalled 1 MiB bodies': { count: 2000, line: `POST ${ORDERS}`, body: LARGE_ORDER, stalls: true },
  '200 unread lists of 1,000': { count: 200, line: `GET ${ORDERS}?limit=1000`, stalls: true },
};

/** The memory of one api process under large bodies and slow clients. */
export async function flood(bench: Bench): Promise<void> {
  for (const [title, clients] of Object.entries(FLOODS)) {
    const stage = await Stage.open(bench, SLOW_STEP_MS);
    const keys = ['bench', ...SENDERS].map((name) => `${name}:operator:${name}`).join();
    const { process: gateway } = await stage.gateway('api', { API_KEYS: keys, LOG_LEVEL: 'error' });
    await stage.load(stage.url + ORDERS, { amount: 1000 });
    const statuses = new Map<string, number>();
    const stop = start(stage, clients, (status) => statuses.set(status, (statuses.get(status) ?? 0) + 1));
    const megabytes: number[] = [];
    for (let tick = 0; tick < SECONDS * 10; tick++)
      megabytes.push(await sleep(100).then(() => gateway.residentMegabytes()));
    stop();
    const halves = [megabytes.slice(0, SECONDS * 5), megabytes.slice(SECONDS * 5)].map((half) =>
      whole(Math.max(...half)),
    );
    report(`Memory under ${title}`, `${whole(megabytes[0] ?? 0)} MB at first; peaks of each half ${halves.join(', ')}`);
    report(
      '  replies',
      [...statuses]
        .sort()
        .map(([status, count]) => `${whole(count)} × ${status}`)
        .join(', '),
    );
    await stage.close();
  }
}

/** A client that does not stall sends again as soon as it is answered. Returns the way to end them all. */
function start(
  stage: Stage,
  { count, line, body, isStranger, stalls }: Clients,
  onReply: (status: string) => void,
): () => void {
  const sockets = new Set<Socket>();
  const send = (key: string): void => {
    const socket = connect(Number(new URL(stage.url).port), '127.0.0.1').on('error', () => undefined);
    sockets.add(socket);
    const head = `${line} HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer ${key}\r\nContent-Type: application/json\r\n`;
    socket.write(`${head}Content-Length: ${body?.length ?? 0}\r\n\r\n`);
    if (body) socket.write(stalls ? body.subarray(0, -1) : body);
    socket.once('data', (reply: Buffer) => {
      socket.pause();
      onReply(reply.toString('latin1', 9, 12));
      if (stalls) return;
      socket.end(() => {
        if (sockets.delete(socket.destroy())) send(key);
      });
    });
  };
  for (let index = 0; index < count; index++) send(isStranger ? 'wrong' : (SENDERS[index % SENDERS.length] ?? ''));
  return () => {
    for (const socket of sockets) socket.destroy();
    sockets.clear();
  };
}
