import { Conflict } from '#model';
import type { Draft } from '#planning';
import type { DuplicateKeys } from '../repositories/order-insert.sql.js';

export interface Caller {
  /** The name of the API key, or of the token's holder. */
  actor: string;
  idempotencyKey?: string;
  /** From the `Original-Id` header: the id that this request got the first time, before a restore lost its result. */
  originalId?: string;
}

export interface Created<T> {
  resource: T;
  replayed: boolean;
}

/**
 * The keys by which a later request is recognised as a repeat of this one. An identical body counts as a repeat only if
 * it has an `externalId`.
 */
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
