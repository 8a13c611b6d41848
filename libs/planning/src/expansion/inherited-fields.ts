import { INHERITED_FIELDS, type Part } from '#catalog';
import { pointerTo, unlessEmpty, type OrderItem, type Warning } from '#model';
import type { BuiltItem } from './order-builder.js';

type InheritedField = (typeof INHERITED_FIELDS)[number];

/** The path within an item of each field that an offer's parts inherit from the caller's item. */
export const FIELD_PATHS: Record<InheritedField, string> = {
  place: '/product/place',
  relatedParty: '/product/relatedParty',
  appointment: '/appointment',
  requestedTimeSlot: '/requestedTimeSlot',
};

const UNDERSTOOD = {
  item: ['id', 'action', 'productOffering', 'product', 'appointment', 'requestedTimeSlot'],
  product: ['id', 'productOffering', 'productCharacteristic', 'place', 'relatedParty'],
};

export function inheritedValue(given: OrderItem, what: InheritedField): unknown {
  return what === 'place' || what === 'relatedParty' ? given.product?.[what] : given[what];
}

export function withInherited(item: OrderItem, what: InheritedField, value: unknown): OrderItem {
  if (what === 'place' || what === 'relatedParty') return { ...item, product: { ...item.product, [what]: value } };
  return { ...item, [what]: value };
}

/** Builds the item that adds or modifies one part of an offer. */
export function itemFromPart({ template, characteristics }: Part, id: string, action: OrderItem['action']): BuiltItem {
  const { offering, specification } = template;
  const product = {
    productSpecification: specification === undefined ? undefined : { id: specification },
    productCharacteristic: unlessEmpty(characteristics.map(({ source, ...characteristic }) => characteristic)),
  };
  const from = Object.fromEntries(
    characteristics.map(({ source }, index) => [`/product/productCharacteristic/${index}`, source]),
  );
  const part = { catalogItem: template.id || undefined, isOneOff: template.oneOff || undefined };
  return { item: { id, action, productOffering: { id: offering }, product }, from, part };
}

/** Copies the caller's address, appointment and so on to the items that list them in `takes`, or else to the first. */
export function inheritFields(
  given: OrderItem,
  path: string,
  built: readonly (BuiltItem & { takes?: readonly InheritedField[] })[],
): void {
  for (const what of INHERITED_FIELDS) {
    const takers = built.filter(({ takes }) => takes?.includes(what));
    for (const taker of takers.length > 0 ? takers : built.slice(0, 1)) {
      taker.from = { ...taker.from, [FIELD_PATHS[what]]: path + FIELD_PATHS[what] };
      taker.item = withInherited(taker.item, what, inheritedValue(given, what));
    }
  }
}

/** Warns of each attribute of the caller's item that the expansion does not pass on to the provider. */
export function unusedFieldWarnings(given: OrderItem, path: string): Warning[] {
  const strays = (holder: object, known: string[], at: string): string[] =>
    Object.entries(holder).flatMap(([name, value]) =>
      value === undefined || known.includes(name) || name.startsWith('@') || (name === 'quantity' && value === 1)
        ? []
        : pointerTo(at, name),
    );
  const paths = [
    ...strays(given, UNDERSTOOD.item, path),
    ...strays(given.product ?? {}, UNDERSTOOD.product, `${path}/product`),
  ];
  return paths.map((at) => ({
    path: at,
    code: 'notSent',
    message: 'The gateway builds this item itself, so this is kept but not sent.',
  }));
}
