import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { compareText } from '#model';
import { OrderStore } from '#orders';
import {
  Batcher,
  Clock,
  Database,
  JobQueues,
  Metrics,
  newId,
  sha256,
  Tracing,
  type JobQueue,
  type QueuedJob,
} from '#platform';
import { Providers } from '#providers';
import { isStartedAfresh, keysLinked } from './awaited-keys.js';
import { NotificationProcessor } from './notification-processor.js';

export interface Incoming {
  provider: string;
  body: Buffer;
  contentType?: string;
  listener?: string;
}

type Arrival = Incoming & { id: string; trace?: string };

// The bodies travel as one binary parameter, because a bytea inside an array or JSON has to be spelt out in hex.
const INSERT = `
  INSERT INTO notification (id, provider, hash, listener, content_type, trace, body, due_at)
  SELECT id, provider, hash, listener, "contentType", trace, substring($2::bytea FROM start FOR length), $3
  FROM json_to_recordset($1::json) AS given (id text, provider text, hash text, listener text, "contentType" text, trace text, start int, length int)
  ON CONFLICT DO NOTHING RETURNING id`;

const WAKE = `
  UPDATE notification SET due_at = $2
  WHERE id IN (SELECT id FROM notification WHERE (awaits && $1::text[] OR order_id = $3) AND body IS NOT NULL FOR UPDATE SKIP LOCKED) RETURNING id`;

const jobFor = (id: string, dueAt: Date): QueuedJob<string> => ({ id: `${id}-${dueAt.getTime()}`, data: id });

/**
 * Stores what providers send, exactly as it came, and queues it to be processed after the answer. Each provider has a
 * queue of its own, so that its backlog delays no other.
 */
@Injectable()
export class Intake implements BeforeApplicationShutdown {
  private readonly queues = new Map<string, JobQueue<string>>();
  private readonly inserts = new Batcher<Arrival, boolean>((arrivals) => this.insert(arrivals));

  constructor(
    private readonly database: Database,
    private readonly processor: NotificationProcessor,
    private readonly tracing: Tracing,
    private readonly clock: Clock,
    providers: Providers,
    store: OrderStore,
    queues: JobQueues,
    metrics: Metrics,
  ) {
    for (const { id } of providers.all) this.queues.set(id, queues.open(`notifications-${id}`));
    store.onChange(async (transaction, before, after) => {
      const keys = keysLinked(before, after);
      const afresh = isStartedAfresh(before, after);
      if (keys.length === 0 && !afresh) return;
      const now = clock.date();
      const woken = await transaction.prepared<{ id: string }>(WAKE, [keys, now, afresh ? after.id : null]);
      transaction.afterCommit(() => woken.forEach(({ id }) => this.queues.get(after.provider)?.offer(jobFor(id, now))));
    });
    metrics.gauge(
      'webhook_oldest_seconds',
      'How long the oldest unprocessed notification has been due.',
      [],
      async () => {
        const [row] = await database.query<{ age: number }>(
          'SELECT greatest(extract(epoch FROM now() - min(due_at)), 0)::float8 AS age FROM notification',
        );
        return [[{}, row?.age ?? 0]];
      },
    );
  }

  /** Resolves once it is committed. False for a duplicate: the same bytes from the same provider. */
  receive(incoming: Incoming): Promise<boolean> {
    return this.inserts.add({ ...incoming, id: newId(), trace: this.tracing.traceparent() });
  }

  /** Makes this process a worker. */
  start(): void {
    for (const [provider, queue] of this.queues) {
      queue.work(
        (id) => this.processor.process(id),
        async (limit) => {
          const due = await this.database.query<{ id: string; due_at: Date }>(
            'SELECT id, due_at FROM notification WHERE provider = $1 AND due_at <= $2 ORDER BY due_at, id LIMIT $3',
            [provider, this.clock.date(), limit],
          );
          return due.map(({ id, due_at: dueAt }) => jobFor(id, dueAt));
        },
      );
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([...this.queues.values()].map((queue) => queue.stop()));
  }

  private async insert(arrivals: Arrival[]): Promise<boolean[]> {
    let start = 1;
    const rows = arrivals.map(({ body, ...arrival }) => {
      const row = { ...arrival, hash: `${arrival.provider} ${sha256(body)}`, start, length: body.length };
      start += body.length;
      return row;
    });
    // Batches take their unique keys in one order, so that two of them cannot wait for each other.
    rows.sort((a, b) => compareText(a.hash, b.hash));
    const now = this.clock.date();
    const bodies = Buffer.concat(arrivals.map(({ body }) => body));
    const stored = new Set(
      (await this.database.prepared<{ id: string }>(INSERT, [JSON.stringify(rows), bodies, now])).map(({ id }) => id),
    );
    for (const { id, provider } of arrivals) if (stored.has(id)) this.queues.get(provider)?.offer(jobFor(id, now));
    return arrivals.map(({ id }) => stored.has(id));
  }
}
