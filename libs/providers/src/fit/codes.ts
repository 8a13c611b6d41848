import type { Reason, Refusal } from '#model';
import { list, object, text, wordTable, type ProviderReply } from '../contract/index.js';
import { unlessEmpty, type WireMessage } from './wire.js';

export const POINT_OF_NO_RETURN = { name: 'pointOfNoReturn', code: '1087' };

/** The codes that the working group has published. A seller has many more. */
const meaningOf = wordTable({
  '0000': 'The order stands as it was placed.',
  '0015': 'The customer confirms that the line works.',
  '0041': 'The losing provider refused the change of provider.',
  '1087': 'The order has passed the point of no return.',
  '1199': 'The seller stopped the order, because it can no longer be delivered.',
  '6000': 'The customer postponed or refused the visit.',
  KVE: 'The id of the provider change agreement is wrong.',
});

/** The seller's own words are kept beside ours, as they often hold the particulars. */
export function readMessage(value: unknown): Reason | undefined {
  const message = object(value);
  const code = typeof message.code === 'number' ? String(message.code).padStart(4, '0') : text(message.code);
  const said = text(message.text) ?? text(message.description) ?? text(value);
  const meaning = meaningOf(code);
  if (code === undefined && said === undefined) return undefined;
  return { code, text: meaning && said && said !== meaning ? `${meaning} (${said})` : (meaning ?? said) };
}

export function readMessages(value: unknown): Reason[] | undefined {
  return unlessEmpty(list(value).flatMap((message) => readMessage(message) ?? []));
}

export function wireMessage(reason: Reason): WireMessage {
  return { code: reason.code, text: reason.text ?? meaningOf(reason.code) };
}

export function readError({ status, body }: ProviderReply): Refusal {
  const reasons = list(body).flatMap((entry): Reason[] => {
    const error = object(entry);
    const code = text(error.code);
    const said = [...new Set([text(error.reason), text(error.message)])].filter(Boolean).join(': ');
    return code || said ? [{ code, text: said || undefined }] : [];
  });
  return {
    reasons: unlessEmpty(reasons) ?? [{ code: String(status), text: text(body)?.slice(0, 300) ?? `HTTP ${status}` }],
    maybeDuplicate: status === 409 || undefined,
  };
}
