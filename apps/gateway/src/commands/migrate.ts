import { badSettings, migrate as runMigrations, readSettings, SettingsReader, type Env } from '#platform';
import { reachPostgres } from '../postgres.js';

/** Needs no key and no provider, so that it can run as a deployment step of its own. */
export async function migrate(env: Env): Promise<void> {
  const read = new SettingsReader(env);
  const settings = readSettings(read);
  if (read.faults.length > 0) throw badSettings(read.faults);
  const postgres = await reachPostgres(settings);
  try {
    const ran = await runMigrations(postgres.url);
    console.log(ran.length > 0 ? `Migrated: ${ran.join(', ')}.` : 'The database is up to date.');
  } finally {
    await postgres.stop();
  }
}
