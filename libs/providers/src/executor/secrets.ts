import { isObject } from '#model';
import type { Account, Credentials } from '../accounts.js';

/** Masking anything shorter would garble ordinary text. */
const SHORTEST = 6;
/** A shorter secret might stand in an order by chance, so it is masked only in errors. */
const SHORTEST_IN_DATA = 16;
/** What an adapter keeps or builds in order to send it back. The provider must get that unchanged, and nobody is shown it. */
const SENT_BACK = ['memo', 'next'];

/** Masks an account's secrets where a provider quotes them. `authorization` is the header that the request had. */
export class Secrets {
  private readonly inErrors: string[];
  private readonly inData: string[];

  constructor({ adjustments, credentials, webhookSecrets, values }: Account) {
    const own = [...secretsIn(credentials), ...webhookSecrets];
    // A variable that is also a setting, such as the buyer's id, belongs in an order.
    const variables = adjustments.secrets.filter((secret) => !Object.values(values).includes(secret));
    const alsoInUrls = (secrets: string[]): string[] => [...new Set([...secrets, ...secrets.map(encodeURIComponent)])];
    this.inErrors = alsoInUrls([...own, ...adjustments.secrets, ...Object.values(adjustments.headers)]);
    this.inData = alsoInUrls([...own, ...variables].filter(({ length }) => length >= SHORTEST_IN_DATA));
  }

  /** For a notification, which is stored as bytes. It may quote the callback, and with that the webhook's secret. */
  maskInBytes(bytes: Buffer): Buffer {
    const quoted = this.inData.filter((secret) => bytes.includes(secret));
    // Latin-1 maps each byte to one character, so the rest of the body stays as it is in any charset.
    const asBytes = (secret: string): string => Buffer.from(secret).toString('latin1');
    const mask = (text: string, secret: string): string => text.replaceAll(asBytes(secret), '***');
    return quoted.length > 0 ? Buffer.from(quoted.reduce(mask, bytes.toString('latin1')), 'latin1') : bytes;
  }

  maskInError<Value>(value: Value, authorization = ''): Value {
    return masked(value, [...this.inErrors, tokenIn(authorization)], SHORTEST);
  }

  maskInData<Value>(value: Value, authorization = ''): Value {
    return masked(value, [...this.inData, tokenIn(authorization)], SHORTEST_IN_DATA);
  }

  /** For what an operation has read from a reply. */
  maskInResult<Value>(result: Value, authorization = ''): Value {
    return masked(result, [...this.inData, tokenIn(authorization)], SHORTEST_IN_DATA, SENT_BACK);
  }
}

function secretsIn(credentials: Credentials): string[] {
  switch (credentials.kind) {
    case 'oauth':
      return [credentials.clientSecret];
    case 'basic':
      return [credentials.password];
    case 'bearer':
      return [credentials.token];
    case 'none':
      return [];
  }
}

function tokenIn(authorization: string): string {
  return authorization.slice(authorization.indexOf(' ') + 1);
}

/** A copy with `***` for each secret, except in the attributes that are `spared`. */
export function masked<Value>(
  value: Value,
  secrets: readonly string[],
  shortest = SHORTEST,
  spared: readonly string[] = [],
): Value {
  const wanted = secrets.filter(({ length }) => length >= shortest);
  const json = wanted.length > 0 && value !== undefined ? JSON.stringify(value) : '';
  const quoted = wanted.filter((secret) => json.includes(JSON.stringify(secret).slice(1, -1)));
  const inText = (text: string): string => quoted.reduce((all, secret) => all.replaceAll(secret, '***'), text);
  const mask = (each: unknown): unknown => {
    if (typeof each === 'string') return inText(each);
    if (Array.isArray(each)) return each.map(mask);
    if (!isObject(each)) return each;
    return Object.fromEntries(
      Object.entries(each).map(([name, entry]) => [inText(name), spared.includes(name) ? entry : mask(entry)]),
    );
  };
  return quoted.length > 0 ? (mask(value) as Value) : value;
}
