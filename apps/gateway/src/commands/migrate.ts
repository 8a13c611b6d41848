import { migrate as runMigrations, type Env, type EnvFile } from '#platform';
import { readOwnSettings } from '../config.js';
import { reachPostgres, sayWaiting } from '../postgres.js';

/** Needs no key and no provider, so that it can run as a deployment step of its own. */
export async function migrate(env: Env, file: EnvFile): Promise<void> {
  const { settings, misspellings, remarks } = readOwnSettings(env, file);
  for (const doubt of [...misspellings, ...remarks]) console.error(doubt);
  const postgres = await reachPostgres(settings, { onWait: sayWaiting });
  try {
    const ran = await runMigrations(postgres.url);
    console.log(ran.length > 0 ? `Migrated: ${ran.join(', ')}.` : 'The database is up to date.');
  } finally {
    await postgres.stop();
  }
}
