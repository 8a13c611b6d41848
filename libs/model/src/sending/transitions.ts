import type { Submission } from '../order/states.js';
import type { Refusal } from './failure.js';
import {
  confirmed,
  isRepeated,
  queued,
  unknown,
  type InFlight,
  type Queued,
  type Refused,
  type Sending,
  type SendingIn,
  type Unknown,
  type Withdrawn,
} from './sending.js';
import type { SendingStep, StepOf } from './steps.js';

type FieldOf<State> = State extends Sending ? keyof State : never;
/** A state with no field of another state. Without this, `{ ...from, status: 'confirmed' }` would compile. */
type Exact<State = Sending> = State extends Sending
  ? State & { [Field in Exclude<FieldOf<Sending>, keyof State>]?: never }
  : never;

type Transition<From, Step> = (from: From, step: Step, now: number) => Exact;
type TransitionsFrom<From> = { [Type in keyof StepOf]?: Transition<From, StepOf[Type]> };

/**
 * For each state, the steps that can be taken from it and the state that each leads to. A step that is not listed is
 * ignored: it comes from a worker that was overtaken, for example by a notification that confirmed the order.
 */
const TRANSITIONS: { [Status in Submission]: TransitionsFrom<SendingIn[Status]> } = {
  queued: {
    claimed: ({ attempts, uncertain, failure }, { until }) => ({
      status: 'sending',
      attempts: attempts + 1,
      dueAt: until,
      repeated: uncertain,
      failure,
    }),
    retryNow: (from, { retryAt = 0 }, now) => ({ ...from, dueAt: retryAt > now ? retryAt : undefined }),
    refused: withdrawn,
    abandoned: withdrawn,
  },
  sending: {
    notTaken: (from, { retryAt, uncertain, failure = from.failure }) => ({
      ...(uncertain === true || from.repeated ? queuedInDoubt(from) : queued(from.attempts)),
      dueAt: retryAt,
      failure,
    }),
    outcomeUnknown: (from, { lookAt, refusal, taken, failure = taken ? undefined : from.failure }) =>
      unknown(from.attempts, { repeated: from.repeated, dueAt: lookAt, refusal, taken, failure }),
    refused,
    abandoned: givenUp,
  },
  unknown: {
    stillUnknown: (from, { lookAt, absentAt, lookFailure, taken = from.taken }) => ({
      ...from,
      dueAt: lookAt,
      looks: from.looks + 1,
      absentAt,
      lookFailure,
      taken,
    }),
    // A worker whose claim had lapsed may still learn that the provider has taken it.
    outcomeUnknown: (from, { taken }) => (taken ? { ...from, taken } : from),
    resend: (from, { retryAt }) => ({ ...queuedInDoubt(from), dueAt: retryAt, failure: from.failure }),
    // A worker whose claim had lapsed reports after all. It speaks for its own attempt only, so it does not outweigh
    // the provider's word that it has a copy, or an attempt that a restore may have erased.
    notTaken: (from, { retryAt, failure = from.failure }) =>
      from.taken || from.restored ? from : { ...queuedInDoubt(from), dueAt: retryAt, failure },
    refused,
    abandoned: (from) => ({ ...from, dueAt: undefined, failure: undefined }),
  },
  confirmed: {
    // The provider still has it. `takeStep` ends the order or task on our side.
    abandoned: (from) => from,
  },
  refused: {},
  withdrawn: {},
};

/** The state that a step leads to, or nothing if the step is to be ignored. */
export function afterStep(from: Sending, step: SendingStep, now: number): Sending | undefined {
  if (step.type !== 'claimed' && step.attempt !== from.attempts) return undefined;
  return transition(from.status, step.type)?.(from, step, now);
}

/** Looking it up through type parameters lets the compiler match the state and the step to the table's cell. */
function transition<Status extends Submission, Type extends keyof StepOf>(
  status: Status,
  type: Type,
): Transition<SendingIn[Status], StepOf[Type]> | undefined {
  const row: TransitionsFrom<SendingIn[Status]> = TRANSITIONS[status];
  return row[type];
}

function queuedInDoubt({ attempts, repeated }: InFlight | Unknown): Queued {
  return { status: 'queued', attempts, uncertain: true, repeated };
}

function refused({ attempts }: Sending): Refused {
  return { status: 'refused', attempts };
}

// The moves below are not steps of a worker. They follow from what a provider, an operator or a restore tells us, and
// can be made from any state.

/** It is cancelled or given up before it leaves. */
export function withdrawn({ attempts }: Sending): Withdrawn {
  return { status: 'withdrawn', attempts };
}

/** The provider has reported on it, in a reply, a look-up or a notification. */
export function afterReport(from: Sending): Sending {
  return confirmed(from.attempts, isRepeated(from));
}

/** The provider says that it had our reference already, so it holds an earlier copy beside the one that it reports on. */
export function afterDuplicateNamed({ attempts }: Sending): Sending {
  return confirmed(attempts, true);
}

/** The provider has rejected what may be the second of two copies, so we no longer know whether it has the first. */
export function afterRejectedCopy({ attempts }: Sending, refusal: Refusal, now: number): Unknown {
  return unknown(attempts, { repeated: true, dueAt: now, refusal });
}

/** An operator says under which id the provider has the order. With no id, the link is removed and it is looked up. */
export function afterLink({ attempts }: Sending, providerOrderId: string | undefined, now: number): Sending {
  return providerOrderId === undefined ? unknown(attempts, { dueAt: now }) : confirmed(attempts);
}

/** The provider's order cannot have got this task, so it is sent as if for the first time. */
export function requeued({ attempts }: Sending): Queued {
  return queued(attempts);
}

/** The order or task has ended on our side, so nothing more is sent or looked up. */
export function givenUp(from: Sending): Sending {
  if (from.status === 'queued') return withdrawn(from);
  return from.status === 'sending' || from.status === 'unknown' ? unknown(from.attempts) : from;
}

/**
 * The database was restored, and the request may have left after the backup was made. Earlier look-ups are forgotten,
 * since they may be older than that attempt. If an attempt before the backup may have arrived too, there may be two.
 */
export function inDoubtAfterRestore(from: Sending, now: number, move?: number): Unknown {
  const doubt = { restored: true, dueAt: now };
  switch (from.status) {
    case 'queued':
      return unknown(from.attempts, {
        ...doubt,
        repeated: from.uncertain,
        queuedAtMove: from.uncertain ? undefined : move,
      });
    case 'unknown': {
      // Running `recover` a second time adds no attempt.
      const repeated = from.repeated || !from.restored;
      return unknown(from.attempts, { ...doubt, repeated, taken: from.taken, refusal: from.refusal });
    }
    default:
      return unknown(from.attempts, { ...doubt, repeated: true });
  }
}
