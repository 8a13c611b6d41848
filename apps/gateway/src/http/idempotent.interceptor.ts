import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { lastValueFrom, of, type Observable } from 'rxjs';
import { IdempotentReplyRepository } from '#idempotency';
import { Conflict } from '#model';
import { keyReused } from '#orders';
import { fingerprint, sha256 } from '#platform';
import { bytesOf, callerOf, jsonOf, requestOf } from './parameters.decorator.js';
import { isSpreadsheet } from './uploads.js';

const WAIT_MS = 5000;

/** `Idempotency-Key` for POSTs other than orders and tasks, which keep their key in the same commit as themselves. */
@Injectable()
export class IdempotentInterceptor implements NestInterceptor {
  constructor(private readonly replies: IdempotentReplyRepository) {}

  async intercept(context: ExecutionContext, next: CallHandler<object | undefined>): Promise<Observable<unknown>> {
    const request = requestOf(context);
    const { actor, idempotencyKey } = callerOf(request);
    if (!idempotencyKey) return next.handle();
    // A reply can hold a secret, so it is given again only to the same caller.
    const key = fingerprint([actor, request.url, idempotencyKey]);
    const bytes = bytesOf(request);
    const print = isSpreadsheet(request) ? sha256(bytes) : fingerprint(bytes.length > 0 ? jsonOf(request) : null);
    const reply = context.switchToHttp().getResponse<FastifyReply>();

    for (const deadline = performance.now() + WAIT_MS; performance.now() < deadline;) {
      if (await this.replies.begin(key, print)) return of(await this.first(key, next, reply));
      const held = await this.replies.find(key);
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

  private async first(key: string, next: CallHandler<object | undefined>, reply: FastifyReply): Promise<unknown> {
    let body: object | undefined;
    try {
      body = await lastValueFrom(next.handle());
    } catch (error) {
      await this.replies.release(key);
      throw error;
    }
    await this.replies.finish(key, { body, location: reply.getHeader('location')?.toString() });
    return body;
  }
}
