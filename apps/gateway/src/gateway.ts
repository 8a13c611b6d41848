import 'reflect-metadata';
import type { DynamicModule } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { DestinationStream } from 'pino';
import {
  Clock,
  codeOf,
  Database,
  InstallationRepository,
  Logger,
  messageOf,
  migrate,
  QueueBackend,
  StartError,
  Tracing,
  type Settings,
} from '#platform';
import { AppModule, ENTITIES, PROCESSORS } from './app.module.js';
import type { Config } from './config.js';
import { closeServer, createServer } from './http/server.js';
import { reachPostgres } from './postgres.js';

export interface Gateway {
  app: NestFastifyApplication;
  /** Finishes what is in flight, then closes everything in the reverse of the order it was opened in. */
  close(): Promise<void>;
}

interface Extras {
  modules?: DynamicModule[];
  logTo?: DestinationStream;
}

export async function startGateway(config: Config, { modules = [], logTo }: Extras = {}): Promise<Gateway> {
  const { settings } = config;
  const logger = new Logger(settings.logLevel, logTo);
  const closers: (() => Promise<void>)[] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) {
      await closer().catch((error: unknown) => logger.error({ error }, 'something did not close cleanly'));
    }
  };

  try {
    const postgres = await reachPostgres(settings);
    closers.push(() => postgres.stop());
    for (const migration of await migrate(postgres.url)) logger.info({ migration }, 'migrated');
    const database = await Database.open(postgres.url, ENTITIES);
    closers.push(() => database.close());
    const clock = await Clock.start(database);
    const installation = await new InstallationRepository(database).id();
    const queues = QueueBackend.open(settings, postgres.url, installation, logger);
    closers.push(() => queues.close());
    const tracing = await Tracing.start(settings.otlpEndpoint);
    closers.push(tracing.close);

    const platform = { settings, logger, database, clock, queues, tracing };
    const app = await createServer(AppModule.forRoot(platform, config, modules), platform);
    closers.push(() => closeServer(app));
    await listen(app, settings);
    // Only now, so that a process that cannot have its port has sent nothing.
    if (settings.role !== 'api') for (const worker of PROCESSORS) app.get<{ start(): void }>(worker).start();
    await queues.ready();
    logger.info({ role: settings.role, host: settings.host, port: settings.port, queue: queues.backend }, 'started');
    return { app, close };
  } catch (error) {
    await close();
    throw error;
  }
}

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is already in use. Stop what is using it, or set PORT.',
  EACCES: 'this user may not use that port. Set PORT.',
};

async function listen(app: NestFastifyApplication, { host, port }: Settings): Promise<void> {
  await app.init();
  try {
    await app.listen(port, host);
  } catch (error) {
    throw new StartError(
      `Cannot listen on ${host}:${port}: ${LISTEN_FAULTS[codeOf(error) ?? ''] ?? `${messageOf(error)}. Check HOST.`}`,
    );
  }
}
