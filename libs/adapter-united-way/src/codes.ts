import { numeric, object, objects, text, type ProviderReply } from '#adapter';
import { isObject, type Reason, type Refusal } from '#model';

const RULE_CODE = /\b[A-Z]{3}_\d{4}_[A-Z]\b/;
/** An error note starts with its code: a rule's, or a bare number. */
const LEADING_CODE = /^\[?([A-Z]{3}_\d{4}_[A-Z]|\d{3})\b\]?[\s:-]*/;
const DUPLICATE = 'PRO_0005_A';
/** The same rule by its wording, for a message that comes under a number instead. */
const DUPLICATE_WORDING = /external ?identifier.{0,80}already exists/i;
const MAX_TEXT = 1000;
const EXPIRED_CREDENTIALS = 42;

/** Orange rations tokens, and asks for a new one only after this one of its 401s. */
export function isTokenExpired({ body }: ProviderReply): boolean {
  return numeric(object(body).code) === EXPIRED_CREDENTIALS;
}

export function isDuplicate({ code, text = '' }: Reason): boolean {
  return code === DUPLICATE || text.includes(DUPLICATE) || DUPLICATE_WORDING.test(text);
}

/** A rule's code says more than the API's general one, in whichever field it comes. */
export function readError({ status, body }: ProviderReply): Refusal {
  const errors = isObject(body) || Array.isArray(body) ? objects(body) : [{ message: body }];
  const reasons = errors.map(({ code, reason, message, description }) => {
    const said = [...new Set([reason, message, description].map(text))].filter(Boolean).join(': ');
    return { code: RULE_CODE.exec(text(code) ?? '')?.[0] ?? RULE_CODE.exec(said)?.[0] ?? text(code), text: said };
  });
  const shown = reasons.map(({ code, text }) => ({ code, text: text.slice(0, MAX_TEXT) || `HTTP ${status}` }));
  return {
    reasons: shown.length > 0 ? shown : [{ text: `HTTP ${status}` }],
    maybeDuplicate: reasons.some(isDuplicate) || undefined,
  };
}

/** The code and the text in an error note. */
export function reasonIn(said: string): Reason {
  return {
    code: RULE_CODE.exec(said)?.[0] ?? LEADING_CODE.exec(said)?.[1],
    text: said.replace(LEADING_CODE, '') || undefined,
  };
}
