import { faultSentence, type Finding, type Sentence } from '../words/fault-words.js';
import { pointerTo, readAt, type Body } from './paths.js';
import { keyOf, type Field } from './values.js';

type Located = Finding & { path: string };

/** What to show under each field, by the field's key. */
export type FieldErrors = Map<string, Sentence[]>;

export interface Placed {
  byField: FieldErrors;
  /** The faults that are about no field of the form. */
  others: Sentence[];
}

/** The fields that a finding is about: the one at or above its path, else all below it. */
function fieldsAt(path: string, fields: Field[], body: Body): Field[] {
  if (!path.startsWith('/'))
    return fields.filter((field) => path === `?${field.path.filter((step) => typeof step === 'string').join()}`);
  const pointed = fields.map((field) => ({ field, pointer: pointerTo(body, field.path) }));
  const at = pointed.filter(({ pointer }) => `${path}/`.startsWith(`${pointer}/`));
  return (at.length > 0 ? at : pointed.filter(({ pointer }) => pointer.startsWith(`${path}/`))).map(
    ({ field }) => field,
  );
}

/** So that the same sentence is not shown twice. */
export function withoutDoubles(sentences: Sentence[]): Sentence[] {
  return [...new Map(sentences.map((sentence) => [sentence.text, sentence])).values()];
}

/** Words each fault, and finds the field under which to show it. */
export function placeFindings(findings: Located[], fields: Field[], body: Body): Placed {
  const byField: FieldErrors = new Map();
  const others: Sentence[] = [];
  for (const finding of findings) {
    const about = fieldsAt(finding.path, fields, body);
    // A fault in a whole item or list goes to its only field, or else to a required field of it that is empty.
    const field =
      about.length === 1 ? about[0] : about.find((each) => each.required && readAt(body, each.path) === undefined);
    if (field) byField.set(keyOf(field), [...(byField.get(keyOf(field)) ?? []), faultSentence(finding)]);
    else others.push(faultSentence(finding));
  }
  return { byField, others: withoutDoubles(others) };
}

const UNSENT: unknown[] = ['notSent', 'keptOnly'];

/** Words each warning, after its field's label. That a value is not sent is left out where the form says so beside the field. */
export function warningsOf(warnings: Located[], fields: Field[], body: Body): Sentence[] {
  return warnings.flatMap((warning) => {
    const about = fieldsAt(warning.path, fields, body);
    if (UNSENT.includes(warning.code) && about.length > 0 && about.every(({ isKeptOnly }) => isKeptOnly)) return [];
    const sentence = faultSentence(warning);
    return about.length === 1 ? { ...sentence, text: `${about[0]?.label ?? ''}: ${sentence.text}` } : sentence;
  });
}
