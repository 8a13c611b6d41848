/** Something wrong in a caller's request. `path` is a JSON Pointer into its body, or `?name` for a query parameter. */
export interface Fault {
  path: string;
  code: string;
  message: string;
}

/** Something the caller sent that the provider will not get. */
export interface Warning {
  path: string;
  message: string;
}

export class InvalidInput extends Error {
  constructor(readonly faults: readonly Fault[]) {
    const [first] = faults;
    const more = faults.length > 1 ? ` (and ${faults.length - 1} more: see details)` : '';
    super(first ? `${first.path ? `${first.path}: ` : ''}${first.message}${more}` : 'The request is not valid.');
  }
}

/** The request is sound, but not now, or not beside what already exists. */
export class Conflict extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly path = '',
  ) {
    super(message);
  }
}

export class NotFound extends Error {}

/** The caller has the role for this, but the thing is another's. */
export class Forbidden extends Error {}

/** A provider was asked while the caller waited, and gave no usable answer. */
export class ProviderFailure extends Error {}

export function pointerTo(parent: string, key: string | number): string {
  const step = typeof key === 'string' && /[~/]/.test(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key;
  return `${parent}/${step}`;
}
