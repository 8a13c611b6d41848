import type { Submission } from '../order/states.js';
import type { Failure, Refusal } from './failure.js';

/**
 * How far an order, or one of its tasks, has got on its way to the provider. `transitions.ts` has the moves between
 * these states, and `next-command.ts` the work that each state calls for. All times are ours, in milliseconds.
 */
export type Sending = Queued | InFlight | Unknown | Confirmed | Refused | Withdrawn;

/** Each state by its `status`. */
export type SendingIn = { [Status in Submission]: Extract<Sending, { status: Status }> };

interface Counted {
  /** How many times a worker has claimed it for sending. This is also the number of the latest attempt. */
  attempts: number;
}

/**
 * `uncertain`: an attempt may have reached the provider. A refusal of the next one is then checked before it is
 * believed, because the provider may be refusing a duplicate.
 *
 * `repeated`: it was sent again after such an attempt, so the provider may hold two copies. A rejection may then be
 * about the second copy only, while the first goes ahead.
 */
export type Doubt = { uncertain: false; repeated: false } | { uncertain: true; repeated: boolean };

/** Waits for a worker to send it. */
export type Queued = Counted &
  Doubt & {
    status: 'queued';
    /** The end of the back-off after a failure. Without it, the request leaves as soon as a worker is free. */
    dueAt?: number;
    failure?: Failure;
  };

/** A worker has claimed it, and its request may be out. */
export interface InFlight extends Counted {
  status: 'sending';
  /** When the claim lapses. If the worker has recorded nothing by then, it is taken to have died. */
  dueAt: number;
  /** An earlier attempt may have reached the provider, so this one may make a second copy. */
  repeated: boolean;
  /** Of the attempts before this one. */
  failure?: Failure;
}

/** The request may or may not have reached the provider. It is not sent again until that is settled. */
export interface Unknown extends Counted {
  status: 'unknown';
  /** Always so. It is stored for processes of release 0.3.0, which may still be running during an upgrade. */
  uncertain: true;
  repeated: boolean;
  /** When to look it up at the provider, or to tell a person if there is no look-up. Unset if only a person can go on. */
  dueAt?: number;
  /** How the attempts to send it failed, such as by a timeout. */
  failure?: Failure;
  /** The provider refused it, perhaps only as a duplicate. The refusal stands if the provider proves to have no copy. */
  refusal?: Refusal;
  /** The provider said that it has it, in a reply that gave no id or that we could not save. So no empty look-up can prove it absent. */
  taken: boolean;
  /** The database was restored or failed over, and the request may have left in the time that it has lost. */
  restored: boolean;
  /** The number of that move of the database, if the request was queued then and had never reached the provider. */
  queuedAtMove?: number;
  /** How many look-ups have settled nothing so far. */
  looks: number;
  /** When a look-up first found no copy. A second, a settle time later, must agree before it is sent again. */
  absentAt?: number;
  /** How the latest look-ups failed, if they did. */
  lookFailure?: Failure;
}

/** The provider has it. */
export interface Confirmed extends Counted {
  status: 'confirmed';
  /** As in `Doubt`. It still matters here, since a provider can take a second copy and reject it later. */
  repeated: boolean;
}

/** The provider turned the request down. */
export interface Refused extends Counted {
  status: 'refused';
}

/** It ended while it was queued, and will not be sent. */
export interface Withdrawn extends Counted {
  status: 'withdrawn';
}

export function queued(attempts = 0): Queued {
  return { status: 'queued', attempts, uncertain: false, repeated: false };
}

export function unknown(
  attempts: number,
  known: Partial<Omit<Unknown, 'status' | 'attempts' | 'uncertain'>> = {},
): Unknown {
  const { repeated = false, taken = false, restored = false, looks = 0 } = known;
  return { ...known, status: 'unknown', attempts, uncertain: true, repeated, taken, restored, looks };
}

export function confirmed(attempts = 0, repeated = false): Confirmed {
  return { status: 'confirmed', attempts, repeated };
}

export function hasStatus<Status extends Submission>(sending: Sending, status: Status): sending is SendingIn[Status] {
  return sending.status === status;
}

/** Whether an attempt that has ended may have reached the provider without our learning of it. */
export function isUncertain(sending: Sending): boolean {
  if (sending.status === 'sending') return sending.repeated;
  return 'uncertain' in sending && sending.uncertain;
}

/** Whether the provider may hold two copies. */
export function isRepeated(sending: Sending): boolean {
  return 'repeated' in sending && sending.repeated;
}

/** Whether the outcome is unknown because the database was restored from a backup. */
export function isRestored(sending: Sending): boolean {
  return sending.status === 'unknown' && sending.restored;
}

/** Whether that move of the database is the only reason to think that the request may have left. */
export function wasOnlyQueuedAt(sending: Sending, move: number): boolean {
  return sending.status === 'unknown' && sending.queuedAtMove === move && !sending.taken;
}

export function failureOf(sending: Sending): Failure | undefined {
  return 'failure' in sending ? sending.failure : undefined;
}
