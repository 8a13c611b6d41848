import { createPostgresBackend, Queue, type Job, type Worker, type WorkerOptions } from 'bullmq';
import { Redis } from 'ioredis';
import type pg from 'pg';
import { FULL_POOLS } from '../database/pooler.js';
import { StartError } from '../start-error.js';
import { messageOf, type Logger } from '../logger.js';
import { BackoffWorker, RETRY_MS } from './backoff-worker.js';
import { openPool, openRedis } from './connections.js';
import type { Settings } from '../settings/settings.js';
import { within } from '../timing.js';

interface Opened {
  waitUntilReady(): Promise<unknown>;
}
export type AnyQueue = Pick<Queue, 'add' | 'addBulk' | 'getJobCountByTypes' | 'close'> & Opened;
export type AnyWorker = Pick<Worker, 'run' | 'close'> & Opened;

const CLOSE_TIMEOUT_MS = 2000;
/** On Postgres each `addBulk` makes and drops two temporary tables, which costs as much as adding this many singly. */
const SMALLEST_BULK = 12;

/** These answer a ping, and take no job. */
const UNFIT_REDIS: [sign: RegExp, problem: string][] = [
  [
    /^\w+_mode:sentinel/m,
    'REDIS_URL names a sentinel. Put that in REDIS_SENTINELS, and the primary’s name in REDIS_URL',
  ],
  [/^cluster_enabled:1/m, 'Redis Cluster is not supported'],
  [/^role:slave/m, 'it is a replica, which takes no writes'],
];

/** BullMQ on Redis, or on Postgres when there is no Redis. Jobs hold ids only, and either store may be wiped. */
export class QueueBackend {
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

  static open(
    settings: Settings,
    databaseUrl: string,
    installation: string,
    logger: Logger,
    poolSize = FULL_POOLS.queue,
  ): QueueBackend {
    const prefix = `order-gateway-${installation}`;
    return new QueueBackend(
      settings.redis ? openRedis(settings.redis) : openPool(databaseUrl, poolSize),
      prefix,
      logger,
    );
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
    if (this.store instanceof Redis) return;
    await Promise.all(this.opened.map((opened) => opened.waitUntilReady())).catch((error: unknown) => {
      throw new StartError(`The queues could not be opened in Postgres: ${messageOf(error)}.`);
    });
  }

  /** Throws if the queue's store does not answer, or takes no writes. Returns a warning if it is set up badly. */
  async check(): Promise<string | undefined> {
    if (!(this.store instanceof Redis)) {
      await within(2000, this.store.query('SELECT 1'));
      return undefined;
    }
    const info = await within(2000, this.store.info()).catch((error: unknown) => {
      throw new Error(this.lastError ?? messageOf(error));
    });
    const unfit = UNFIT_REDIS.find(([sign]) => sign.test(info));
    if (unfit) throw new Error(unfit[1]);
    // INFO is answered even while Redis refuses writes, as when it is out of memory or cannot save.
    await within(2000, this.store.set(`${this.prefix}:probe`, '', 'PX', 1000));
    return /maxmemory_policy:(?!noeviction)/.test(info) ? 'set its maxmemory-policy to noeviction' : undefined;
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

  /** It connects at once, so that `ready` covers it, and takes jobs once it is run. */
  worker(
    name: string,
    process: (job: Job<unknown>) => Promise<void>,
    options: Omit<WorkerOptions, 'connection'>,
    onDrained: () => void,
  ): AnyWorker {
    const { store, prefix } = this;
    // Each worker keeps one of the pool's connections to listen on.
    if (!(store instanceof Redis)) store.options.max += 1;
    const all = { ...options, autorun: false, runRetryDelay: RETRY_MS };
    const worker =
      store instanceof Redis
        ? new BackoffWorker(name, process, { ...all, connection: store, prefix })
        : new BackoffWorker(name, process, { ...all, connection: store }, createPostgresBackend);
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
