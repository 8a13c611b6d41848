import { Logger, messageOf, pendingMigrations, QueueBackend, StartError, type Env, type Settings } from '#platform';
import { checkAccount, NO_ADJUSTMENTS } from '#providers';
import { readConfig } from '../config.js';
import { reachPostgres } from '../postgres.js';
import { checkAdjustments } from './check-adjustments.js';

/** Checks everything that it can, also after a failure. It migrates nothing and orders nothing. */
export async function check(env: Env): Promise<void> {
  const { settings, accounts } = readConfig(env);
  const failed: string[] = [];
  const report = async (what: string, test: () => Promise<string>): Promise<void> => {
    try {
      console.log(`ok      ${what}: ${await test()}`);
    } catch (error) {
      console.log(`FAILED  ${what}: ${messageOf(error)}`);
      failed.push(what);
    }
  };

  await report('settings', () => Promise.resolve(settings.catalogFile ? 'valid, and so is the catalogue' : 'valid'));
  let postgres: Awaited<ReturnType<typeof reachPostgres>> | undefined;
  await report('database', async () => {
    postgres = await reachPostgres(settings);
    const pending = await pendingMigrations(postgres.url);
    return `${settings.databaseUrl ? 'reached' : 'embedded'}, ${pending > 0 ? 'migrations will run at the next start' : 'up to date'}`;
  });
  await report('queue', () => checkQueue(settings, postgres?.url));
  await postgres?.stop();
  for (const account of accounts) {
    if (account.adjustments !== NO_ADJUSTMENTS)
      await report(`adjustments of ${account.id}`, () => checkAdjustments(account));
    await report(`provider ${account.id}`, () => checkAccount(account));
  }
  if (failed.length > 0) throw new StartError(`The check failed for: ${failed.join(', ')}.`);
}

async function checkQueue(settings: Settings, databaseUrl: string | undefined): Promise<string> {
  if (!settings.redisUrl && !databaseUrl) throw new Error('it is on Postgres, which could not be reached');
  const queues = QueueBackend.open(settings, databaseUrl ?? '', 'check', new Logger('silent'));
  try {
    const warning = await queues.check();
    if (warning) throw new Error(warning);
    return `on ${queues.backend}`;
  } finally {
    await queues.close();
  }
}
