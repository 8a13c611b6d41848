import { fieldsOf, Reading, type Shape } from '#input';
import { isFilledInPartyId, type OrderItem, type Party, type Warning } from '#model';
import { locateItems } from './items.js';

interface Content {
  relatedParty?: Party[];
  productOrderItem?: OrderItem[];
}

const IGNORED = 'The gateway sets this itself, so the value sent was ignored.';

/**
 * Reads what a CRM wrote. `whole` is the resource as we return it: a CRM that sends one back, as generated clients do,
 * sends our attributes too, and they must not pass for its own.
 */
export function readContent<T extends Content>(
  shape: new () => T,
  whole: Shape,
  body: unknown,
): { reading: Reading<T>; warnings: Warning[] } {
  const reading = new Reading(shape, body);
  const ours = reading.unknown.length > 0 ? fieldsOf(whole) : undefined;
  const warnings = reading.unknown.map((warning) => {
    const name = warning.path.slice(1);
    if (!ours?.has(name)) return warning;
    Reflect.deleteProperty(reading.value, name);
    return { path: warning.path, message: IGNORED };
  });

  const parties = [...(reading.value.relatedParty ?? [])];
  for (const { item, path } of locateItems(reading.value.productOrderItem)) {
    if ('state' in item) {
      Reflect.deleteProperty(item, 'state');
      warnings.push({ path: `${path}/state`, message: IGNORED });
    }
    parties.push(...(item.product?.relatedParty ?? []));
    for (const place of item.product?.place ?? []) if (place.country) place.country = place.country.toUpperCase();
  }
  for (const party of parties) if (party.id && isFilledInPartyId(party.id)) delete party.id;
  return { reading, warnings };
}
