import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { claim, claimants, stopOrphanedPostgres } from '#embedded-postgres';
import { newId } from '#platform';
import { embeddedFolder } from '../../postgres.js';

const PREFIX = 'empty-sandbox-';
const OWNER = 'owner';

/** A new folder for one run of an empty sandbox, so that it neither sees nor destroys the data of any other. */
export async function throwawayFolder(dataDir: string): Promise<string> {
  for (const name of existsSync(dataDir) ? readdirSync(dataDir) : []) {
    const owner = join(dataDir, name, OWNER);
    // One that was killed has left its Postgres running.
    if (name.startsWith(PREFIX) && existsSync(owner) && claimants(owner).length === 0)
      await discard(join(dataDir, name));
  }
  const folder = join(dataDir, PREFIX + newId());
  claim(join(folder, OWNER));
  return folder;
}

export async function discard(folder: string): Promise<void> {
  await stopOrphanedPostgres(embeddedFolder({ dataDir: folder }));
  rmSync(folder, { recursive: true, force: true });
}
