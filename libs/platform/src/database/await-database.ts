import { setTimeout as sleep } from 'node:timers/promises';

import { codeOf, messageOf } from '../logger.js';
import { StartError } from '../start-error.js';
import { isOutage, unusable } from './database.js';
import { keepsSessions } from './pooler.js';

export interface Patience {
  waitMs: number;
  /** Told of each new reason for waiting. */
  onWait?(problem: string): void;
  signal?: AbortSignal;
}

const RETRY_MS = 500;

/** PgBouncer gives these the same code as a server that is away. */
const LASTING = /authentication failed|no such (database|user)|not allowed|unsupported startup parameter|SSL required/i;

/** Waits for a Postgres that is still coming up, and refuses one that the gateway cannot work with. */
export async function awaitDatabase(url: string, patience: Patience): Promise<void> {
  const giveUpAt = performance.now() + patience.waitMs;
  let told: string | undefined;
  for (;;) {
    try {
      if (await keepsSessions(url)) return;
      break;
    } catch (error) {
      if (!mayPass(error) || performance.now() >= giveUpAt || patience.signal?.aborted) throw unusable(url, error);
      if (told !== messageOf(error)) patience.onWait?.((told = messageOf(error)));
      await sleep(RETRY_MS);
    }
  }
  throw new StartError(
    `DATABASE_URL leads to a pooler in transaction or statement mode, at ${new URL(url).host}. The gateway needs each ` +
      'connection to itself, for its locks, timeouts and prepared statements. Set pool_mode = session, or connect directly.',
  );
}

function mayPass(error: unknown): boolean {
  if (codeOf(error) === 'ENOENT' || LASTING.test(messageOf(error))) return false;
  return isOutage(error) || messageOf(error) === 'timeout expired';
}
