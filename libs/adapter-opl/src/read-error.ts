import { object, objects, text, type ProviderReply } from '#adapter';
import type { JsonObject, Reason, Refusal } from '#model';
import { ERROR_CODES, GENERAL_ERRORS, signsOfDuplicate, quoting, STATE_CODES } from './codes.js';

export function readError({ status, body }: ProviderReply): Refusal {
  const error = object(body);
  const main = readReason(error, status);
  const reasons = [
    { code: main.code, text: main.text ?? `OPL answered HTTP ${status} and gave no reason.` },
    ...objects(error.details)
      .map((detail) => readReason(detail, status))
      .filter((reason) => reason.code ?? reason.text),
  ];
  return { reasons, ...signsOfDuplicate([...reasons, { text: text(body) }]) };
}

function readReason(error: JsonObject, status: number): Reason {
  const code = text(error.code);
  const said = new Set([error.reason, error.message, error.description].flatMap((part) => text(part) ?? []));
  const general = code === '1' || code === '-1' ? GENERAL_ERRORS.get(status) : undefined;
  const english = general ?? ERROR_CODES.get(code ?? '') ?? STATE_CODES.get(code ?? '');
  const quote = text([...said].join('; '));
  return { code, text: quoting(english, quote), params: english && quote ? { quote } : undefined };
}
