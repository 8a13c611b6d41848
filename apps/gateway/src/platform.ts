import {
  Clock,
  Database,
  InstallationRepository,
  locationWatcher,
  migrate,
  QueueBackend,
  serverProblems,
  Tracing,
  unusable,
  type Logger,
  type Patience,
  type Platform,
  type Settings,
} from '#platform';
import { ENTITIES } from './app.module.js';
import { poolsFor, reachPostgres } from './postgres.js';

/** What is open, to be closed in the reverse of the order that it was opened in. */
export class Closers {
  private readonly closers: (() => Promise<void>)[] = [];

  constructor(private readonly logger: Logger) {}

  add(closer: () => Promise<void>): void {
    this.closers.push(closer);
  }

  readonly close = async (): Promise<void> => {
    for (const closer of this.closers.splice(0).reverse()) {
      await closer().catch((error: unknown) => this.logger.error({ error }, 'something did not close cleanly'));
    }
  };
}

/** Reaches Postgres, migrates it and opens the queues. */
export async function openPlatform(
  settings: Settings,
  logger: Logger,
  closers: Closers,
  { providers = 0, ...patience }: Partial<Patience> & { providers?: number },
): Promise<Platform> {
  const postgres = await reachPostgres(settings, patience);
  closers.add(() => postgres.stop());
  const pools = await poolsFor(postgres.url, settings, providers);
  if (pools.warning) logger.warn({ problem: pools.warning }, 'the pooler has too few connections');
  for (const migration of await migrate(postgres.url)) logger.info({ migration }, 'migrated');
  const database = await Database.open(postgres.url, ENTITIES, pools.own, locationWatcher());
  closers.add(() => database.close());
  const explain = (error: unknown): never => {
    throw unusable(postgres.url, error);
  };
  const clock = await Clock.start(database).catch(explain);
  for (const { problem } of await serverProblems(database).catch(explain))
    logger.warn({ problem }, 'Postgres is not set up as the gateway needs');
  const installation = await new InstallationRepository(database).get().catch(explain);
  const queues = QueueBackend.open(settings, postgres.url, installation.id, logger, pools.queue);
  closers.add(() => queues.close());
  const tracing = await Tracing.start(settings.otlpEndpoint);
  closers.add(tracing.close);
  return { settings, logger, database, clock, queues, tracing };
}
