import { join } from 'node:path';
import { startEmbeddedPostgres } from '#embedded-postgres';
import { awaitDatabase, fitPools, type Patience, type Settings } from '#platform';

export interface Postgres {
  url: string;
  stop(): Promise<void>;
}

/** The configured Postgres once it answers, or else an embedded one that `stop` ends. */
export async function reachPostgres(settings: Settings, patience: Partial<Patience>): Promise<Postgres> {
  const { databaseUrl, databaseWaitMs } = settings;
  if (!databaseUrl) return startEmbeddedPostgres({ dataDir: embeddedFolder(settings) });
  await awaitDatabase(databaseUrl, { waitMs: databaseWaitMs, ...patience });
  return { url: databaseUrl, stop: () => Promise.resolve() };
}

/** A worker listens on a connection for each queue: each provider's commands and notifications, and the CRM's events. */
export function poolsFor(url: string, { redis, role }: Settings, providers: number): ReturnType<typeof fitPools> {
  return fitPools(url, redis ? undefined : role === 'api' ? 0 : 2 * providers + 1);
}

export function embeddedFolder({ dataDir }: Pick<Settings, 'dataDir'>): string {
  return join(dataDir, 'postgres');
}

/** For a command whose output a person reads. */
export function sayWaiting(problem: string): void {
  console.log(`Waiting for Postgres: ${problem}.`);
}
