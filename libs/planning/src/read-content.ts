import { fieldsOf, Reading, type Shape } from '#input';
import { allItems, isFilledInPartyId, type OrderItem, type Party, type Warning } from '#model';

interface Content {
  relatedParty?: Party[];
  productOrderItem?: OrderItem[];
}

function ignored(path: string): Warning {
  return { path, code: 'ignored', message: 'The gateway sets this itself, so the value sent was ignored.' };
}

/**
 * Reads a CRM's body against `shape`. `whole` is the resource as we return it. Generated clients send that back with
 * the attributes that the gateway sets, and those must not be stored as the CRM's input.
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
    return ignored(warning.path);
  });
  warnings.push(...reading.ignored.map(ignored));

  // A cancellation has neither list, so there these attributes are unvalidated and may hold anything.
  const isRead = (name: keyof Content): boolean => !reading.unknown.some(({ path }) => path === `/${name}`);
  forgetFilledInIds({
    relatedParty: isRead('relatedParty') ? reading.value.relatedParty : [],
    productOrderItem: isRead('productOrderItem') ? reading.value.productOrderItem : [],
  });
  return { reading, warnings };
}

/**
 * Removes the party ids that the gateway generated for its responses, so that they are not taken for the provider's.
 */
export function forgetFilledInIds({ relatedParty = [], productOrderItem = [] }: Content): void {
  const parties = [
    ...relatedParty,
    ...allItems(productOrderItem).flatMap(({ product }) => product?.relatedParty ?? []),
  ];
  for (const party of parties) if (party.id && isFilledInPartyId(party.id)) delete party.id;
}
