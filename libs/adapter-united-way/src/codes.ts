import { duplicateSigns, numeric, object, objects, text, type ProviderReply } from '#adapter';
import { isObject, type DuplicateSigns, type OrderContent, type Reason, type Refusal } from '#model';

const RULE_CODE = /\b[A-Z]{3}_\d{4}_[A-Z]\b/;
/** An error note starts with its code: a rule's, or a bare number. */
const LEADING_CODE = /^\[?([A-Z]{3}_\d{4}_[A-Z]|\d{3})\b\]?[\s:-]*/;
const DUPLICATE = 'PRO_0005_A';
const MAX_TEXT = 1000;
const EXPIRED_CREDENTIALS = 42;
/** By status: too many requests, temporarily unavailable, and over capacity. */
const BUSY_CODES: Partial<Record<number, number[]>> = { 403: [53], 503: [5, 6] };

/** Orange rations tokens, and asks for a new one only after this one of its 401s. */
export function isTokenExpired({ body }: ProviderReply): boolean {
  return numeric(object(body).code) === EXPIRED_CREDENTIALS;
}

export function isBusy({ status, body }: ProviderReply): boolean {
  return BUSY_CODES[status]?.includes(numeric(object(body).code) ?? 0) ?? false;
}

export function signsOfDuplicate(reasons: readonly Reason[]): DuplicateSigns {
  const referenceExists = reasons.some(({ code, text = '' }) => code === DUPLICATE || text.includes(DUPLICATE));
  return duplicateSigns(reasons, { referenceExists });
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
    ...signsOfDuplicate(reasons),
  };
}

/** The code and the text in an error note. */
export function reasonIn(said: string): Reason {
  return {
    code: RULE_CODE.exec(said)?.[0] ?? LEADING_CODE.exec(said)?.[1],
    text: said.replace(LEADING_CODE, '') || undefined,
  };
}

/** `PRO_0008_A` says that an action is not valid. Unless the order removes a part, that is because its line has ended. */
export function endedCodeIn(
  reasons: readonly Reason[],
  { orderType, productOrderItem }: OrderContent,
): string | undefined {
  const code = 'PRO_0008_A';
  const removesPart = orderType !== 'terminate' && productOrderItem.some(({ action }) => action === 'delete');
  return !removesPart && JSON.stringify(reasons).includes(code) ? code : undefined;
}
