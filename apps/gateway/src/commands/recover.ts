import { existsSync } from 'node:fs';
import { NestFactory } from '@nestjs/core';
import { loadCatalog } from '#catalog';
import { RecoveryService, type Recovered } from '#orders';
import { InstallationRepository, Logger, StartError, type Env, type EnvFile } from '#platform';
import { CoreModule } from '../app.module.js';
import { readOwnSettings } from '../config.js';
import { Closers, openPlatform } from '../platform.js';
import { embeddedFolder, sayWaiting } from '../postgres.js';

/** For after a restore, before any gateway starts, in case the gateway cannot notice it. Like `migrate`, it needs no key and no provider. */
export async function recover(env: Env, file: EnvFile): Promise<void> {
  const { settings, misspellings, remarks } = readOwnSettings(env, file);
  for (const doubt of [...misspellings, ...remarks]) console.error(doubt);
  // To report success for another database than the restored one would have its orders sent twice.
  if (!settings.databaseUrl && (misspellings.length > 0 || !existsSync(embeddedFolder(settings))))
    throw new StartError(
      'Nothing was recovered. Set DATABASE_URL to the restored database, or DATA_DIR to the restored folder.',
    );

  const logger = new Logger('error');
  const closers = new Closers(logger);
  try {
    const platform = await openPlatform(settings, logger, closers, { onWait: sayWaiting });
    const core = CoreModule.forRoot(platform, { accounts: [], catalog: loadCatalog(undefined, []) });
    const app = await NestFactory.createApplicationContext(core, { logger: false, abortOnError: false });
    closers.add(() => app.close());
    const { host, pathname } = new URL(settings.databaseUrl ?? 'embedded:');
    console.log(`Recovering ${settings.databaseUrl ? host + pathname : embeddedFolder(settings)}.`);
    // It goes on all the same: if this is the restored database, every moment counts.
    if (await app.get(InstallationRepository).isUsedByOthers())
      console.log(
        'A gateway seems to be running on it. If this is the restored database, a worker may have sent orders twice already.',
      );
    console.log(describe(await app.get(RecoveryService).recoverNow()));
  } finally {
    await closers.close();
  }
}

function describe({ byProvider, lacksSince }: Recovered): string {
  const since = lacksSince ?? 'the beginning';
  const counts = Array.from(byProvider, ([provider, { unknownOrders, unknownTasks, confirmedOrders }]) => {
    return `  ${provider}: ${unknownOrders} order(s) and ${unknownTasks} task(s) may have left; ${confirmedOrders} order(s) were under way`;
  });
  return [
    lacksSince
      ? `Recovered. This database may lack anything since ${since}.`
      : 'Recovered, but this database has no order. Is it the restored one?',
    ...counts.sort(),
    '',
    'What may have left is not sent again until a look-up or a person shows that the provider does not have it. Next:',
    '  1. Start the gateway with ROLE=api.',
    `  2. Have the CRM repeat its orders, tasks and edits since ${since}, each with an Original-Id header.`,
    '  3. Start it as usual. It asks each provider that has a look-up, and puts the rest in the inbox.',
    '  4. Ask each provider that has no look-up to repeat its notifications since then.',
  ].join('\n');
}
