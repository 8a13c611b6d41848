/** What is wrong with one query parameter. `parseQuery` gathers these and adds the parameter's name. */
export class InvalidParameter extends Error {
  constructor(
    readonly code: 'unknownName' | 'invalidValue' | 'ambiguousDate' | 'outOfRange',
    message: string,
  ) {
    super(message);
  }
}

export function quoted(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}
