import 'reflect-metadata';
import type { DynamicModule } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { DestinationStream } from 'pino';
import { codeOf, isOutage, JobQueueFactory, Logger, messageOf, StartError, unusable, type Settings } from '#platform';
import { AppModule, PROCESSORS } from './app.module.js';
import type { Config } from './config.js';
import { closeServer, createServer } from './http/server.js';
import { Closers, openPlatform } from './platform.js';

export interface Gateway {
  app: NestFastifyApplication;
  /** Finishes what is in flight, then closes everything in the reverse of the order it was opened in. */
  close(): Promise<void>;
}

interface Extras {
  modules?: DynamicModule[];
  logTo?: DestinationStream;
  /** Ends the wait for Postgres. */
  signal?: AbortSignal;
}

export async function startGateway(config: Config, { modules = [], logTo, signal }: Extras = {}): Promise<Gateway> {
  const { settings } = config;
  const logger = new Logger(settings.logLevel, logTo);
  const closers = new Closers(logger);
  const { close } = closers;

  try {
    for (const problem of [...config.misspellings, ...config.remarks])
      logger.warn({ problem }, 'a setting may be wrong');
    const onWait = (problem: string): void => logger.warn({ problem }, 'waiting for Postgres');
    const platform = await openPlatform(settings, logger, closers, {
      onWait,
      signal,
      providers: config.accounts.length,
    });
    const { queues } = platform;
    const app = await createServer(AppModule.forRoot(platform, config, modules), platform);
    closers.add(() => closeServer(app));
    await listen(app, settings);
    app.get(JobQueueFactory).connectAll();
    // The workers start only now, so that a process that cannot have its port has sent nothing.
    if (settings.role !== 'api') for (const worker of PROCESSORS) app.get<{ start(): void }>(worker).start();
    await queues.ready();
    const { role, host, port, databaseUrl } = settings;
    logger.info(
      { role, host, port, database: databaseUrl ? 'external' : 'embedded', queue: queues.backend },
      'started',
    );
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

async function listen(app: NestFastifyApplication, { host, port, databaseUrl }: Settings): Promise<void> {
  await app.init().catch((error: unknown) => {
    throw databaseUrl && isOutage(error) ? unusable(databaseUrl, error) : error;
  });
  try {
    await app.listen(port, host);
  } catch (error) {
    throw new StartError(
      `Cannot listen on ${host}:${port}: ${LISTEN_FAULTS[codeOf(error) ?? ''] ?? `${messageOf(error)}. Check HOST.`}`,
    );
  }
}
