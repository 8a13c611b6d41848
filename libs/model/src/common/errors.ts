import type { Params, Statement } from './statement.js';

// Where one code covers several sentences that a program must tell apart, `params.variant` names the sentence. A variant
// means the same under every code and for every provider. docs/crm-guide.md lists the usual params.

/** Something wrong in a caller's request. `path` is a JSON Pointer into its body, or `?name` for a query parameter. */
export interface Fault extends Statement {
  path: string;
}

/** docs/crm-guide.md explains each, and a test checks that it does. */
export const WARNING_CODES = [
  'notSent',
  'keptOnly',
  'sentDifferently',
  'truncated',
  'ignored',
  'unknownAttribute',
  'unknownOption',
  'unknownWord',
  'unknownOffer',
  'unknownOrder',
  'severalLines',
  'zerosAdded',
  'doubtfulAddress',
  'pastDate',
  'startsAfterDue',
  'pastTimeSlot',
  'longTimeSlot',
  'timeSlotOnOtherDay',
  'timeSlotDropped',
  'similarOrder',
  'sameSubscription',
  'lineAtAddress',
  'alreadyOnLine',
  'doubtfulPart',
  'noRepeatKey',
  'unknownParts',
  'partKept',
  'valueKept',
  'ruleWaived',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

/** Something in an accepted request that the provider will not get, or that looks like a mistake. */
export interface Warning extends Statement {
  path: string;
  code: WarningCode;
}

/** A warning on a stored order or task. Releases up to 0.3.0 stored only its path and message. */
export type StoredWarning = Omit<Warning, 'code'> & { code?: WarningCode };

/** The request is refused for what it holds. The error's own message is that of the first fault. */
export class InvalidInput extends Error {
  constructor(readonly faults: readonly Fault[]) {
    const [first] = faults;
    const more = faults.length > 1 ? ` (and ${faults.length - 1} more: see details)` : '';
    super(first ? `${first.path ? `${first.path}: ` : ''}${first.message}${more}` : 'The request is not valid.');
  }
}

/** An error that the caller is told of, with the values that its message mentions. */
export class RequestError extends Error {
  constructor(
    message: string,
    readonly params?: Params,
  ) {
    super(message);
  }
}

/** The request is valid in itself, but clashes with what is stored: with an order's state, or with another order. */
export class Conflict extends RequestError {
  /** A JSON Pointer to the attribute of the body that clashes, if it is a single one. */
  readonly path?: string;

  constructor(
    readonly code: string,
    message: string,
    { path, params }: { path?: string; params?: Params } = {},
  ) {
    super(message, params);
    this.path = path;
  }
}

export class NotFound extends RequestError {}

/** The caller's role allows the route, but not on this resource, such as a subscription that another key made. */
export class Forbidden extends RequestError {}

export class TooLarge extends RequestError {}

/** A provider was asked while the caller waited, and gave no usable answer. */
export class ProviderFailure extends RequestError {}

/** Says why an order takes no task of some kind at present. `variant` names the reason for programs. */
export function wrongMoment(variant: string, message: string, params?: Params): Statement {
  return { code: 'wrongMoment', params: { variant, ...params }, message };
}

/** Adds one step to a JSON Pointer, escaped as RFC 6901 asks. */
export function pointerTo(parent: string, key: string | number): string {
  const step = typeof key === 'string' && /[~/]/.test(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key;
  return `${parent}/${step}`;
}
