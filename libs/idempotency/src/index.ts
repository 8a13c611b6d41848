export { IDEMPOTENCY_ENTITIES, IdempotencyModule } from './idempotency.module.js';
export { IdempotentReplyRepository } from './idempotent-reply.repository.js';
