import { duplicateSigns, list, object, text, wordTable, type ProviderReply, type WireObject } from '#adapter';
import { unlessEmpty, type Reason, type Refusal } from '#model';

export const POINT_OF_NO_RETURN = { name: 'pointOfNoReturn', code: '1087' };

export const FAILED_VISIT = '6000';

/** The codes that appear in the examples of FIT's working group. A real seller has many more. */
const MEANINGS = {
  '0000': 'The order stands as it was placed.',
  '0041': 'The losing provider refused the change of provider.',
  '1087': 'The order has passed the point of no return.',
  '1199': 'The seller stopped the order, because it can no longer be delivered.',
  '6000': 'The customer postponed or refused the visit.',
  KVE: 'The id of the provider change agreement is wrong.',
};

/** Code 0015 has two meanings in FIT, so it is explained only where the context shows which one applies. */
export const MEANING = {
  anywhere: wordTable(MEANINGS),
  beforeDelivery: wordTable({ ...MEANINGS, '0015': 'The seller moved the delivery date.' }),
  onClosing: wordTable({ ...MEANINGS, '0015': 'The customer confirms that the line works.' }),
};

/** Reads coded messages. The seller's text is kept after our explanation of the code, as it often has the details. */
export function readMessages(holder: WireObject, name: string, explain = MEANING.anywhere): Reason[] | undefined {
  const reasons = holder.entries(name).flatMap((message) => {
    const code = message.read('code', (value) =>
      typeof value === 'number' ? String(value).padStart(4, '0') : text(value),
    );
    const words = [
      message.text('text') ?? message.text('description') ?? message.whole(text),
      message.text('additionalInformation'),
    ];
    const said = text(words.filter(Boolean).join(' - '));
    const meaning = explain(code);
    if (code === undefined && said === undefined) return [];
    return [{ code, text: meaning && said && said !== meaning ? `${meaning} (${said})` : (meaning ?? said) }];
  });
  return unlessEmpty(reasons);
}

export function readError({ status, body }: ProviderReply): Refusal {
  const reasons = list(body).flatMap((entry): Reason[] => {
    const error = object(entry);
    const code = text(error.code);
    const said = [...new Set([text(error.reason), text(error.message)])].filter(Boolean).join(': ');
    return code || said ? [{ code, text: said || undefined }] : [];
  });
  if (reasons.length === 0) reasons.push({ code: String(status), text: text(body)?.slice(0, 300) ?? `HTTP ${status}` });
  return { reasons, ...duplicateSigns(reasons, { maybeDuplicate: status === 409 }) };
}
