import { isObject } from '#model';
import type { Account, Credentials } from '../accounts.js';
import { basicCredential, clientCredentials } from '../transport/basic-credentials.js';

/** Masking anything shorter would garble ordinary text. */
const SHORTEST = 6;
/** A shorter secret might stand in an order by chance, so it is masked only in errors. */
const SHORTEST_IN_DATA = 16;
/** What an adapter keeps or builds in order to send it back. The provider must get that unchanged, and nobody is shown it. */
const SENT_BACK = ['memo', 'next'];
/** The token in use, and the one that it has replaced, which a late reply or notification may still quote. */
const TOKENS_KEPT = 2;

/** Masks an account's secrets where a provider quotes them. */
export class Secrets {
  private readonly inErrors: string[];
  private readonly inData: string[];
  private tokens: string[] = [];
  private inBytes?: RegExp;

  constructor({ adjustments, credentials, webhookSecrets, values }: Account) {
    const own = [...secretsIn(credentials), ...webhookSecrets];
    // A variable that is also a setting, such as the buyer's id, belongs in an order.
    const variables = adjustments.secrets.filter((secret) => !Object.values(values).includes(secret));
    const alsoInUrls = (secrets: string[]): string[] => [...new Set([...secrets, ...secrets.map(encodeURIComponent)])];
    this.inErrors = alsoInUrls([...own, ...adjustments.secrets, ...Object.values(adjustments.headers)]);
    this.inData = alsoInUrls([...own, ...variables]);
  }

  /** Adds the token in an `Authorization` header that is about to be sent. */
  remember(authorization: string): void {
    const token = authorization.slice(authorization.indexOf(' ') + 1);
    if (this.tokens.includes(token)) return;
    this.tokens = [token, ...this.tokens].slice(0, TOKENS_KEPT);
    this.inBytes = undefined;
  }

  maskInError<Value>(value: Value): Value {
    return masked(value, [...this.inErrors, ...this.tokens]);
  }

  maskInData<Value>(value: Value): Value {
    return masked(value, this.longSecrets());
  }

  /** For what an operation has read from a reply. */
  maskInResult<Value>(result: Value): Value {
    return masked(result, this.longSecrets(), SENT_BACK);
  }

  /** For a notification, which is stored as bytes. It may quote the callback, and with that the webhook's secret. */
  maskInBytes(bytes: Buffer): Buffer {
    const secrets = this.longSecrets();
    if (secrets.length === 0) return bytes;
    this.inBytes ??= new RegExp(secrets.map(inAnySpelling).join('|'), 'g');
    // Latin-1 maps each byte to one character, so the rest of the body stays as it is in any charset.
    const text = bytes.toString('latin1');
    const blanked = text.replace(this.inBytes, '***');
    return blanked === text ? bytes : Buffer.from(blanked, 'latin1');
  }

  private longSecrets(): string[] {
    return [...this.inData, ...this.tokens].filter(({ length }) => length >= SHORTEST_IN_DATA);
  }
}

function secretsIn(credentials: Credentials): string[] {
  switch (credentials.kind) {
    case 'oauth':
      return [credentials.clientSecret, ...clientCredentials(credentials)];
    case 'basic':
      return [credentials.password, basicCredential(credentials.username, credentials.password)];
    case 'bearer':
      return [credentials.token];
    case 'none':
      return [];
  }
}

/** A pattern for a secret's bytes in JSON, where any sign may stand as it is, after a backslash, or as `\u` and its code. */
function inAnySpelling(secret: string): string {
  return secret.replace(/[^a-z0-9]/giu, (sign) => {
    const bytes = Buffer.from(sign).toString('hex').replace(/../g, '\\x$&');
    const code = sign.charCodeAt(0).toString(16).padStart(4, '0');
    return `(?:\\\\?${bytes}|\\\\u${code}|\\\\u${code.toUpperCase()})`;
  });
}

/** A copy with `***` for each secret, except in the attributes that are `spared`. */
export function masked<Value>(value: Value, secrets: readonly string[], spared: readonly string[] = []): Value {
  const wanted = secrets.filter(({ length }) => length >= SHORTEST);
  const inText = (text: string): string => wanted.reduce((all, secret) => all.replaceAll(secret, '***'), text);
  const mask = (each: unknown): unknown => {
    if (typeof each === 'string') return inText(each);
    if (Array.isArray(each)) return each.map(mask);
    if (!isObject(each)) return each;
    return Object.fromEntries(
      Object.entries(each).map(([name, entry]) => [inText(name), spared.includes(name) ? entry : mask(entry)]),
    );
  };
  return quotes(value, wanted) ? (mask(value) as Value) : value;
}

function quotes(value: unknown, secrets: readonly string[]): boolean {
  if (typeof value === 'string')
    return secrets.some((secret) => value.length >= secret.length && value.includes(secret));
  if (Array.isArray(value)) return value.some((entry) => quotes(entry, secrets));
  return isObject(value) && Object.keys(value).some((name) => quotes(name, secrets) || quotes(value[name], secrets));
}
