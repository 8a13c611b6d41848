import type { JsonObject, Reason, Refusal } from '#model';
import { object, objects, text, type ProviderReply } from '../contract/index.js';
import { ERROR_CODES, hintsAtDuplicate, quoting, STATE_CODES } from './codes.js';

export function readError({ status, body }: ProviderReply): Refusal {
  const error = object(body);
  const main = readReason(error);
  const reasons = [
    { code: main.code, text: main.text ?? `OPL answered HTTP ${status} and gave no reason.` },
    ...objects(error.details)
      .map(readReason)
      .filter((reason) => reason.code ?? reason.text),
  ];
  return { reasons, maybeDuplicate: hintsAtDuplicate(reasons) };
}

function readReason(error: JsonObject): Reason {
  const code = text(error.code);
  const said = new Set([error.reason, error.message, error.description].flatMap((part) => text(part) ?? []));
  const english = ERROR_CODES.get(code ?? '') ?? STATE_CODES.get(code ?? '');
  return { code, text: quoting(english, text([...said].join('; '))) };
}
