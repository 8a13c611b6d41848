import { HttpService } from '@nestjs/axios';
import axios from 'axios';
import type { Catalog } from '#catalog';
import { migrations } from '#migrations';
import {
  Database,
  Logger,
  messageOf,
  pendingMigrations,
  QueueBackend,
  serverProblems,
  StartError,
  type Env,
  type EnvFile,
  type Settings,
} from '#platform';
import { checkAccount, NO_ADJUSTMENTS, Provider } from '#providers';
import { Issuer } from '../access/issuer.js';
import { readConfig } from '../config.js';
import { poolsFor, reachPostgres, type Postgres } from '../postgres.js';
import { checkAdjustments } from './check/adjustments.js';
import { checkLinesOnMissingOffers, checkOffers } from './check/offers.js';
import { Report } from './check/report.js';

const SHORT_SETTLE_MS = 10_000;
const SILENT = new Logger('silent');

/** Checks everything that it can, also after a failure, and says what it cannot. It migrates nothing and orders nothing. */
export async function check(env: Env, file: EnvFile): Promise<void> {
  const { settings, accounts, catalog, misspellings, remarks } = readConfig(env, file);
  const report = new Report();
  for (const misspelling of misspellings) report.fail('settings', misspelling);
  if (misspellings.length === 0)
    report.ok('settings', settings.catalogFile ? 'valid, and so is the catalogue' : 'valid');
  for (const remark of remarks) report.note('settings', remark);

  const http = new HttpService(axios.create());
  const providers = accounts.map((account) => new Provider(account, account.dialect.adapter(account.values), http));
  await checkStores(report, settings, catalog, providers);
  await checkIssuer(report, settings);
  for (const provider of providers) await checkProvider(report, provider);
  report.untried('providers', 'your buyer and contract ids; only an order shows whether they are right');
  report.untried('notifications', `whether the providers reach ${settings.publicUrl}/webhooks/ and have their secrets`);
  await checkOffers(report, catalog, providers);
  if (report.failed.size > 0) throw new StartError(`The check failed for: ${[...report.failed].join(', ')}.`);
}

async function checkStores(
  report: Report,
  settings: Settings,
  catalog: Catalog,
  providers: readonly Provider[],
): Promise<void> {
  let postgres: Postgres | undefined;
  await report.check('database', async () => {
    postgres = await reachPostgres(settings, { waitMs: 0 });
    const { warning } = await poolsFor(postgres.url, settings, providers.length);
    if (warning) report.note('database', warning);
    const pending = await pendingMigrations(postgres.url);
    const database = await Database.open(postgres.url, [], 1);
    try {
      if (pending < migrations.length) await checkLinesOnMissingOffers(report, catalog, providers, database);
      for (const { problem, isGrave } of await serverProblems(database))
        report[isGrave ? 'fail' : 'note']('database', problem);
    } finally {
      await database.close();
    }
    const where = settings.databaseUrl ? 'reached' : `embedded in ${settings.dataDir}, as DATABASE_URL is not set`;
    return `${where}, ${pending > 0 ? 'migrations will run at the next start' : 'up to date'}`;
  });
  await report.check('queue', () => checkQueue(settings, postgres?.url));
  await postgres?.stop();
}

async function checkQueue(settings: Settings, databaseUrl: string | undefined): Promise<string> {
  if (!settings.redis && !databaseUrl) throw new Error('it is on Postgres, which could not be reached');
  const queues = QueueBackend.open(settings, databaseUrl ?? '', 'check', SILENT);
  try {
    const warning = await queues.check();
    if (warning) throw new Error(warning);
    return `on ${queues.backend}`;
  } finally {
    await queues.close();
  }
}

async function checkIssuer(report: Report, { oidc, publicUrl }: Settings): Promise<void> {
  if (!oidc) return;
  await report.check(
    'issuer',
    async () => `it publishes ${(await new Issuer(oidc, SILENT).refresh()).keyCount} key(s)`,
  );
  report.untried('issuer', `whether its tokens have the audience ${oidc.audience}, and a role in "${oidc.rolesClaim}"`);
  if (oidc.clientId)
    report.untried('issuer', `whether ${oidc.clientId} may redirect to ${publicUrl}/console/signed-in`);
}

async function checkProvider(report: Report, provider: Provider): Promise<void> {
  const what = `provider ${provider.id}`;
  if (provider.account.adjustments !== NO_ADJUSTMENTS)
    await report.check(`adjustments of ${provider.id}`, () => checkAdjustments(provider));
  const { settleMs } = provider.account;
  if (settleMs < SHORT_SETTLE_MS)
    report.note(
      what,
      `its SETTLE_MS is only ${settleMs} ms. If it takes longer to list an order, that can be sent twice`,
    );
  try {
    const { settings, tookCredentials } = await checkAccount(provider);
    report.ok(what, `its API is at ${settings.join(' and ')}${tookCredentials ? ', and it took our credentials' : ''}`);
    if (!tookCredentials) report.untried(what, 'our credentials, as it has no read that needs them');
  } catch (error) {
    report.fail(what, messageOf(error));
  }
}
