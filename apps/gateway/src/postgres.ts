import { join } from 'node:path';
import { startEmbeddedPostgres } from '#embedded-postgres';
import type { Settings } from '#platform';

/** The configured Postgres, or else an embedded one that `stop` ends. */
export async function reachPostgres({
  databaseUrl,
  dataDir,
}: Settings): Promise<{ url: string; stop(): Promise<void> }> {
  if (databaseUrl) return { url: databaseUrl, stop: () => Promise.resolve() };
  return startEmbeddedPostgres({ dataDir: join(dataDir, 'postgres') });
}
