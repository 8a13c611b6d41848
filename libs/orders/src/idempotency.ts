import { Conflict } from '#model';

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

export function keyReused(): Conflict {
  return new Conflict(
    'idempotencyKeyReused',
    'This Idempotency-Key was used with another body. Use a new key for a new request.',
  );
}

export function originalIdTaken(): Conflict {
  return new Conflict('originalIdTaken', 'This Original-Id belongs to something that was made by another request.');
}
