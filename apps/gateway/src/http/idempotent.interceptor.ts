import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { lastValueFrom, of, type Observable } from 'rxjs';
import { parseJson } from '#input';
import { Conflict } from '#model';
import { keyReused, mentions, type Traces } from '#orders';
import { Database, fingerprint, type Sql } from '#platform';
import { bytesOf, callerOf, requestOf } from './parameters.js';

const WAIT_MS = 5000;
const REPLY_DAYS = 7;

// A request that never stored its reply has died with its process, and after a minute another may take its place.
const BEGIN = `
  INSERT INTO idempotent_reply AS held (key, fingerprint) VALUES ($1, $2)
  ON CONFLICT (key) DO UPDATE SET started_at = now(), fingerprint = $2
    WHERE held.reply IS NULL AND held.started_at < now() - interval '1 minute'
  RETURNING 1`;

/** `Idempotency-Key` for POSTs other than orders and tasks, which keep their key in the same commit as themselves. */
@Injectable()
export class IdempotentInterceptor implements NestInterceptor {
  constructor(private readonly database: Database) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = requestOf(context);
    const { actor, idempotencyKey } = callerOf(request);
    if (!idempotencyKey) return next.handle();
    // A reply can hold a secret, so it is given again only to the same caller.
    const key = fingerprint([actor, request.url, idempotencyKey]);
    const bytes = bytesOf(request);
    const print = fingerprint(bytes.length > 0 ? parseJson(bytes, request.headers['content-type']) : null);
    const reply = context.switchToHttp().getResponse<FastifyReply>();

    for (const deadline = performance.now() + WAIT_MS; performance.now() < deadline;) {
      if ((await this.database.query(BEGIN, [key, print])).length > 0) return of(await this.first(key, next, reply));
      const [held] = await this.database.query<{
        fingerprint: string;
        reply: { body: unknown; location?: string } | null;
      }>('SELECT fingerprint, reply FROM idempotent_reply WHERE key = $1', [key]);
      if (held && held.fingerprint !== print) throw keyReused();
      if (held?.reply) {
        void reply.header('Idempotent-Replayed', 'true');
        if (held.reply.location) void reply.header('Location', held.reply.location);
        return of(held.reply.body);
      }
      await sleep(25);
    }
    throw new Conflict('concurrentRequest', 'A request with this Idempotency-Key is still running. Try again.');
  }

  private async first(key: string, next: CallHandler, reply: FastifyReply): Promise<unknown> {
    let body: unknown;
    try {
      body = await lastValueFrom(next.handle());
    } catch (error) {
      await this.database.query('DELETE FROM idempotent_reply WHERE key = $1', [key]);
      throw error;
    }
    const stored = JSON.stringify({ body, location: reply.getHeader('location') });
    await this.database.query('UPDATE idempotent_reply SET reply = $2 WHERE key = $1', [key, stored]);
    return body;
  }
}

export async function forgetReplies(database: Database, most: number): Promise<void> {
  await database.query(
    `DELETE FROM idempotent_reply WHERE key IN (
       SELECT key FROM idempotent_reply WHERE started_at < now() - make_interval(days => $1) LIMIT $2)`,
    [REPLY_DAYS, most],
  );
}

/** A stored reply may show the order, one of its notifications or its line. The request then counts as a new one. */
export async function eraseReplies(sql: Sql, traces: Traces): Promise<void> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const rows: { key: string; reply: string }[] = await sql.query(
      'SELECT key, reply::text FROM idempotent_reply WHERE key > $1 AND reply IS NOT NULL ORDER BY key LIMIT 200',
      [after],
    );
    const keys = rows.filter(({ reply }) => mentions(reply, traces)).map(({ key }) => key);
    if (keys.length > 0) await sql.query('DELETE FROM idempotent_reply WHERE key = ANY($1)', [keys]);
    after = rows.at(-1)?.key;
  }
}
