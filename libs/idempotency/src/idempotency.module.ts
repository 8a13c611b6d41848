import { Global, Module } from '@nestjs/common';
import { IdempotentReplyEntity } from './idempotent-reply.entity.js';
import { IdempotentReplyRepository } from './idempotent-reply.repository.js';

export const IDEMPOTENCY_ENTITIES = [IdempotentReplyEntity];

/** Global, because a route of any module may keep its replies. */
@Global()
@Module({ providers: [IdempotentReplyRepository], exports: [IdempotentReplyRepository] })
export class IdempotencyModule {}
