import { Conflict } from '#model';
import type { Draft } from '#planning';
import type { DuplicateKeys } from '../repositories/order-insert.sql.js';

export interface Caller {
  /** The name of the API key, or of the token's holder. */
  actor: string;
  idempotencyKey?: string;
  /** The id that this request was answered with before a restore lost what it had made. */
  originalId?: string;
}

export interface Created<T> {
  resource: T;
  replayed: boolean;
}

/** What makes a later request a repeat of this one. Without an `externalId`, the same body is not enough. */
export function duplicateKeysOf({ fingerprint, reading }: Draft, idempotencyKey: string | undefined): DuplicateKeys {
  return { idempotencyKey, fingerprint, repeatKey: reading.value.externalId && fingerprint };
}

export function keyReused(): Conflict {
  return new Conflict(
    'idempotencyKeyReused',
    'This Idempotency-Key was used with another body. Use a new key for a new request.',
  );
}

export function originalIdTaken(): Conflict {
  return new Conflict('originalIdTaken', 'This Original-Id belongs to something that was made by another request.');
}

export function providerIdTaken(orderId?: string): Conflict {
  const message = `That provider id belongs to order ${orderId ?? 'another'}.`;
  return new Conflict('providerIdTaken', message, { path: '/providerOrderId', params: { orderId } });
}
