import type { Histogram } from 'prom-client';
import { chunks } from '#model';
import { sha256 } from '../hash.js';
import { isOutage } from '../database/database.js';
import { messageOf, type Logger } from '../logger.js';
import type { AnyQueue, AnyWorker, QueueBackend } from './queue-backend.js';
import type { Settings } from '../settings/settings.js';
import { PeriodicJob } from '../periodic-job.js';
import { within } from '../timing.js';

export interface QueuedJob<Data> {
  /** Deduplicates jobs: a job is not added while another with this id is waiting or running. Colons are not allowed. */
  id: string;
  data: Data;
  /** It starts only when no other kind of job is waiting. */
  goesLast?: boolean;
}

/** A handler may call `release` to let the next job start before it has finished. */
export type Handler<Data> = (batch: Data[], release: () => void) => Promise<void>;

/**
 * The most jobs that one sweep adds. The rest stay in the table, which bounds the queue and drains a backlog oldest
 * first.
 */
const CAPACITY = 1000;
const TOP_UP_LEVEL = CAPACITY / 2;
/**
 * New work is enqueued directly only while fewer jobs than this are waiting. It must be below `TOP_UP_LEVEL`, or a
 * steady stream of new work would keep the sweeper from ever enqueuing older work.
 */
const DIRECT_LIMIT = CAPACITY / 4;
const FULL_SWEEP_EVERY = 20;
const DEPTH_FRESH_MS = 500;
const CALL_TIMEOUT_MS = 5000;

/**
 * A BullMQ queue in front of a table. The table is the source of truth, and a periodic sweeper enqueues its due rows;
 * the queue only makes work start at once. Delayed jobs are not used, because BullMQ times them by each process's own
 * clock.
 */
export class JobQueue<Data> {
  private opened?: AnyQueue;
  private readonly running = new Set<Promise<void>>();
  private offered: QueuedJob<Data>[] = [];
  private flushing = false;
  private depth = { jobs: 0, at: -Infinity };
  private worker?: AnyWorker;
  private sweeper?: PeriodicJob;
  /** True if the last sweep could not enqueue all the work that was due. */
  private backlog = false;
  /** The job ids that the last sweep found, each with the time at which a sweep first found it. */
  private swept = new Map<string, number>();
  private sweeps = 0;

  constructor(
    private readonly name: string,
    private readonly perJob: number,
    private readonly queues: QueueBackend,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly sweepSeconds: Histogram<'queue'>,
  ) {}

  /** The BullMQ queue. The first call opens it. */
  connect(): AnyQueue {
    return (this.opened ??= this.queues.queue(this.name));
  }

  /** Enqueues work that is due now, best effort. It never blocks or throws: the sweeper picks up what it misses. */
  offer(job: QueuedJob<Data>): void {
    if (this.offered.length >= CAPACITY) return;
    this.offered.push(job);
    if (this.flushing) return;
    this.flushing = true;
    setImmediate(() => void this.flush());
  }

  /**
   * Once `after` resolves, starts a worker and a sweeper. The sweeper enqueues what `findDue` returns, which must be at
   * most `limit` jobs, oldest first.
   */
  work(handle: Handler<Data>, findDue: (limit: number) => Promise<QueuedJob<Data>[]>, after = Promise.resolve()): void {
    const { concurrency, leaseMs, sweepMs } = this.settings;
    this.sweeper = new PeriodicJob(`sweep ${this.name}`, sweepMs, this.logger, () => {
      const stop = this.sweepSeconds.startTimer({ queue: this.name });
      return this.sweep(findDue).finally(stop);
    });
    this.worker = this.queues.worker(
      this.name,
      (job) => this.run(handle, [job.data].flat() as Data[]),
      // A stalled job is dropped, not run again; the sweeper decides from the table whether anything is left to do.
      {
        concurrency,
        lockDuration: leaseMs,
        stalledInterval: leaseMs,
        maxStalledCount: 0,
        drainDelay: 1,
      },
      () => {
        if (this.backlog) this.sweepNow();
      },
    );
    after
      .then(async () => {
        if (!this.worker) return;
        this.sweeper?.start();
        await this.worker.run();
      })
      .catch((error: unknown) => this.logger.error({ queue: this.name, error }, 'the worker stopped'));
  }

  sweepNow(): void {
    this.backlog = false;
    this.sweeper?.poke();
  }

  /** Takes no new job, and waits for those that are running. */
  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    void worker?.close().catch(() => undefined);
    await this.sweeper?.stop();
    await Promise.allSettled(this.running);
  }

  private run(handle: Handler<Data>, data: Data[]): Promise<void> {
    if (!this.worker) return Promise.resolve();
    return new Promise((release) => {
      const run = handle(data, release)
        .catch((error: unknown) => {
          this.logger[isOutage(error) ? 'warn' : 'error'](
            { queue: this.name, job: data, error },
            'a job failed and will be swept up',
          );
        })
        .finally(() => {
          this.running.delete(run);
          release();
        });
      this.running.add(run);
    });
  }

  private async sweep(findDue: (limit: number) => Promise<QueuedJob<Data>[]>): Promise<void> {
    if (!this.queues.connected || (this.backlog && (await this.waiting(true)) >= TOP_UP_LEVEL)) return;
    const due = await findDue(CAPACITY);
    this.backlog = due.length >= CAPACITY;
    if (due.length === 0) {
      this.swept.clear();
      return;
    }
    const waiting = await this.waiting(true);
    if (waiting >= TOP_UP_LEVEL) {
      this.backlog = true;
      return;
    }
    // Adding a duplicate job costs as much as adding a new one. So while jobs are waiting, assume that those from
    // earlier sweeps are still queued, and add them all again only once in `FULL_SWEEP_EVERY` sweeps.
    const all = waiting === 0 || ++this.sweeps % FULL_SWEEP_EVERY === 0;
    const missing = due.filter(({ id }) => all || !this.swept.has(id));
    if (missing.length > 0) await this.add(waiting === 0 ? missing.map((job) => this.unblocked(job)) : missing);
    this.swept = new Map(due.map(({ id }) => [id, this.swept.get(id) ?? performance.now()]));
  }

  /**
   * Gives a job a new id if an idle queue has not run it within two leases. On Postgres, BullMQ times a job's lock by
   * the worker's clock, so a dead worker whose clock was ahead would block the old id for that much longer.
   */
  private unblocked(job: QueuedJob<Data>): QueuedJob<Data> {
    const now = performance.now();
    const round = Math.floor((now - (this.swept.get(job.id) ?? now)) / (2 * this.settings.leaseMs));
    return round === 0 ? job : { ...job, id: `${job.id}-again${round}` };
  }

  private async flush(): Promise<void> {
    while (this.offered.length > 0) {
      const jobs = this.offered;
      this.offered = [];
      try {
        if (this.queues.connected && (await this.waiting(false)) < DIRECT_LIMIT) await this.add(jobs);
      } catch (error) {
        this.logger.debug({ queue: this.name, problem: messageOf(error) }, 'jobs were left to the sweeper');
      }
    }
    this.flushing = false;
  }

  /** The number of waiting jobs. Unless `exact`, it may be a cached count plus the jobs added since. */
  private async waiting(exact: boolean): Promise<number> {
    if (exact || performance.now() - this.depth.at > DEPTH_FRESH_MS) {
      this.depth = {
        jobs: await within(CALL_TIMEOUT_MS, this.connect().getJobCountByTypes('waiting', 'prioritized')),
        at: performance.now(),
      };
    }
    return this.depth.jobs;
  }

  private async add(jobs: QueuedJob<Data>[]): Promise<void> {
    const bulk = chunks(jobs, this.perJob)
      .map(asOne)
      // BullMQ runs the jobs that have no priority before all that have one.
      .map(({ id, data, goesLast }) => ({
        name: this.name,
        data,
        opts: { jobId: id, priority: goesLast ? 1 : undefined },
      }));
    this.depth.jobs += bulk.length;
    await within(CALL_TIMEOUT_MS, this.queues.add(this.connect(), bulk));
  }
}

function asOne<Data>(jobs: readonly QueuedJob<Data>[]): QueuedJob<Data | Data[]> {
  if (jobs[0] && jobs.length === 1) return jobs[0];
  return { id: sha256(jobs.map(({ id }) => id).join()), data: jobs.map(({ data }) => data) };
}
