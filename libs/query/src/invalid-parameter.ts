import type { Params, Statement } from '#model';

const MAX_SHOWN = 100;

/** What is wrong with one query parameter. `parseQuery` gathers these and adds the parameter's name. */
export class InvalidParameter extends Error {
  constructor(
    readonly code: 'unknownName' | 'invalidValue' | 'ambiguousDate' | 'outOfRange',
    message: string,
    readonly params?: Params,
  ) {
    super(message);
  }
}

/** What is probably wrong with a filter's value. It becomes an `invalidValue` fault only if the query finds nothing. */
export type Doubt = Omit<Statement, 'code'>;

/** A caller's text, cut to a length that is fit to be sent back in a fault. */
export function shortened(text: string): string {
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

export function quoted(text: string): string {
  return JSON.stringify(shortened(text));
}

/** A fault whose message starts with the caller's text. `problem` is the rest of the message. */
export function badValue(
  code: InvalidParameter['code'],
  text: string,
  problem: string,
  params?: Params,
): InvalidParameter {
  return new InvalidParameter(code, `${quoted(text)} ${problem}`, { value: shortened(text), ...params });
}
