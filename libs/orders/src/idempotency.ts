import { Conflict } from '#model';

export interface Caller {
  /** The name of the API key. */
  actor: string;
  idempotencyKey?: string;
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
