import { createPostgresBackend, Queue, Worker, type Job, type WorkerOptions } from 'bullmq';
import { Redis } from 'ioredis';
import pg from 'pg';
import { messageOf, type Logger } from './logger.js';
import type { Settings } from './settings.js';
import { within } from './timing.js';

interface Opened {
  waitUntilReady(): Promise<unknown>;
}
export type AnyQueue = Pick<Queue, 'add' | 'addBulk' | 'getWaitingCount' | 'close'> & Opened;
export type AnyWorker = Pick<Worker, 'close'> & Opened;

const CLOSE_TIMEOUT_MS = 2000;
/** On Postgres each `addBulk` makes and drops two temporary tables, which costs as much as adding this many singly. */
const SMALLEST_BULK = 12;

/** BullMQ on Redis, or on Postgres when there is no Redis. Jobs hold ids only, and either store may be wiped. */
export class Queues {
  private readonly opened: (AnyQueue | AnyWorker)[] = [];
  private lastError?: string;

  private constructor(
    private readonly store: Redis | pg.Pool,
    /** Two gateways with different databases can share a Redis without taking each other's jobs. */
    private readonly prefix: string,
    private readonly logger: Logger,
  ) {
    (store as NodeJS.EventEmitter).on('error', this.report);
  }

  static open(settings: Settings, databaseUrl: string, installation: string, logger: Logger): Queues {
    const prefix = `order-gateway-${installation}`;
    if (settings.redisUrl) {
      const retryStrategy = (tries: number): number => Math.min(tries * 100, 1000);
      return new Queues(new Redis(settings.redisUrl, { maxRetriesPerRequest: null, retryStrategy }), prefix, logger);
    }
    const pool = new pg.Pool({
      connectionString: databaseUrl,
      // A lost job is put back by the sweeper, so the queue need not wait for the disk.
      options: '-c search_path=bullmq -c synchronous_commit=off',
      application_name: 'order-gateway-queue',
      connectionTimeoutMillis: 5000,
      keepAlive: true,
      max: 8,
    });
    // A client that breaks while it is lent out reports to nobody else, and would end the process.
    pool.on('connect', (client) => client.on('error', () => undefined));
    return new Queues(pool, prefix, logger);
  }

  get backend(): 'redis' | 'postgres' {
    return this.store instanceof Redis ? 'redis' : 'postgres';
  }

  /** BullMQ's calls wait without end while Redis is away. */
  get connected(): boolean {
    return !(this.store instanceof Redis) || this.store.status === 'ready';
  }

  /** On Postgres, a queue whose first connection fails never tries again, so that must stop the start. */
  async ready(): Promise<void> {
    if (!(this.store instanceof Redis)) await Promise.all(this.opened.map((opened) => opened.waitUntilReady()));
  }

  /** Throws if the queue's store does not answer. Returns a warning if it is set up badly. */
  async check(): Promise<string | undefined> {
    if (!(this.store instanceof Redis)) {
      await within(2000, this.store.query('SELECT 1'));
      return undefined;
    }
    const memory = await within(2000, this.store.info('memory')).catch((error: unknown) => {
      throw new Error(this.lastError ?? messageOf(error));
    });
    return /maxmemory_policy:(?!noeviction)/.test(memory) ? 'set its maxmemory-policy to noeviction' : undefined;
  }

  queue(name: string): AnyQueue {
    const { store, prefix } = this;
    const options = {
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 100 } },
    };
    const queue =
      store instanceof Redis
        ? new Queue(name, { ...options, connection: store, prefix })
        : new Queue(name, { ...options, connection: store }, createPostgresBackend);
    queue.on('error', this.report);
    this.opened.push(queue);
    return queue;
  }

  async add(queue: AnyQueue, jobs: Parameters<AnyQueue['addBulk']>[0]): Promise<void> {
    if (jobs.length >= (this.backend === 'redis' ? 2 : SMALLEST_BULK)) await queue.addBulk(jobs);
    else for (const { name, data, opts } of jobs) await queue.add(name, data, opts);
  }

  worker(
    name: string,
    process: (job: Job<unknown>) => Promise<void>,
    options: Omit<WorkerOptions, 'connection'>,
    onDrained: () => void,
  ): AnyWorker {
    const { store, prefix } = this;
    // Each worker keeps one of the pool's connections to listen on.
    if (!(store instanceof Redis)) store.options.max += 1;
    const worker =
      store instanceof Redis
        ? new Worker(name, process, { ...options, connection: store, prefix })
        : new Worker(name, process, { ...options, connection: store }, createPostgresBackend);
    worker.on('error', this.report);
    worker.on('drained', onDrained);
    this.opened.push(worker);
    return worker;
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.opened.map((opened) => within(CLOSE_TIMEOUT_MS, opened.close())));
    if (this.store instanceof Redis) this.store.disconnect();
    else await Promise.allSettled([within(CLOSE_TIMEOUT_MS, this.store.end())]);
  }

  private readonly report = (error: unknown): void => {
    const message = messageOf(error);
    if (message !== this.lastError)
      this.logger.warn({ backend: this.backend, problem: message }, 'the queue has a problem');
    this.lastError = message;
  };
}
