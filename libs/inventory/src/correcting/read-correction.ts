import type { Dialect } from '#adapter';
import { fieldsOf, meantChoice, Reading } from '#input';
import { DAY_MS, Forbidden, InvalidInput, isObject, pointerTo, same, type Fault, type JsonObject } from '#model';
import type { Role } from '#platform';
import type { LineKnowledge } from '../lines/parts.js';
import { ProductPatch } from './product-patch.dto.js';

type Attribute = Exclude<keyof ProductPatch, 'note'>;

/** A patch that has been checked. An attribute in `changed` that has no value in `values` is to be removed. */
export interface Correction {
  changed: Attribute[];
  values: ProductPatch;
}

interface Target {
  /** The product as the caller reads it. */
  shown: JsonObject;
  /** The id of its line's root, if it is a part. */
  partOf?: string;
  dialect: Dialect;
  knowledge: LineKnowledge;
}

const OF_A_PART: Attribute[] = ['status', 'terminationDate'];

/** Throws every fault. An attribute that is sent back as it was read is no change, so a whole product may be sent. */
export function readCorrection(body: unknown, target: Target, role: Role, now: number): Correction {
  const isEdit = ([name, value]: [string, unknown]): boolean =>
    !name.startsWith('@') && !same(value ?? undefined, target.shown[name]);
  const edits = isObject(body) ? Object.fromEntries(Object.entries(body).filter(isEdit)) : body;
  const reading = new Reading(ProductPatch, edits);
  reading.localise(target.dialect);
  const names = Object.keys(edits as JsonObject);
  const changed = names.filter((name): name is Attribute => name !== 'note' && fieldsOf(ProductPatch).has(name));

  const reserved = changed.filter((name) => name !== 'relatedParty');
  if (role !== 'operator' && reserved.length > 0)
    throw new Forbidden(`Only an operator can correct ${reserved.join(', ')}.`, { role: 'operator' });

  const correction = { changed, values: reading.value };
  const readOnly = names.filter((name) => name in target.shown && !fieldsOf(ProductPatch).has(name)).map(notPatchable);
  const unknown = reading.unknown.filter(
    ({ path }) => !path.includes('/@') && !readOnly.some((each) => each.path === path),
  );
  const faults = [...reading.faults, ...readOnly, ...unknown];
  if (faults.length === 0) faults.push(...ruleFaults(correction, target, now));
  if (faults.length > 0) throw new InvalidInput(faults);
  return correction;
}

function notPatchable(name: string): Fault {
  const allowed = [...fieldsOf(ProductPatch).keys()];
  const message = `"${name}" is the provider’s to say. A patch can have: ${allowed.join(', ')}.`;
  return { path: pointerTo('', name), code: 'notAllowed', params: { attribute: name, allowed }, message };
}

function* ruleFaults({ changed, values }: Correction, target: Target, now: number): Generator<Fault> {
  const { shown, partOf, dialect, knowledge } = target;
  for (const name of partOf === undefined ? [] : changed.filter((each) => !OF_A_PART.includes(each))) {
    const message = `This is a part of line ${partOf ?? ''}. Correct the ${name} of the line itself.`;
    yield { path: `/${name}`, code: 'notALine', params: { lineId: partOf }, message };
  }
  if (changed.includes('status') && !values.status)
    yield { path: '/status', code: 'required', message: 'A product cannot be without a status.' };
  if (values.terminationDate && (values.status ?? shown.status) !== 'terminated')
    yield { path: '/status', code: 'required', message: 'A terminationDate needs the status "terminated".' };
  if (Date.parse(values.terminationDate ?? '') > now + DAY_MS) {
    const message = 'This day is still to come. To end a line, order its termination.';
    yield { path: '/terminationDate', code: 'outOfRange', message };
  }
  for (const [index, { role }] of values.relatedParty?.entries() ?? [])
    if (!role)
      yield { path: `/relatedParty/${index}/role`, code: 'required', message: 'Give the role, such as customer.' };
  for (const [index, { country = dialect.country }] of values.place?.entries() ?? []) {
    if (country.toUpperCase() === dialect.country) continue;
    const message = `This provider delivers in ${dialect.country} only.`;
    yield { path: `/place/${index}/country`, code: 'wrongCountry', params: { country: dialect.country }, message };
  }
  const offers = knowledge.offerings.map(({ offer }) => offer.id);
  if (values.offer && !offers.includes(values.offer.id)) {
    const value = values.offer.id;
    const { text, params } = meantChoice(value, offers);
    const message = `This provider delivers no offer "${value}".${text}`;
    yield { path: '/offer/id', code: 'unknownOffer', params: { value, ...params }, message };
  }
}
