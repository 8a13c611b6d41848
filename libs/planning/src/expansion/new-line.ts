import { configure, type Offering } from '#catalog';
import type { InstalledProduct } from '#inventory';
import { unlessEmpty, type OrderItem } from '#model';
import { inheritedValue, inheritFields, itemFromPart, FIELD_PATHS } from './inherited-fields.js';
import type { OrderBuilder } from './order-builder.js';

/** Expands an item that orders a catalogue offer. `named` is the installed product that the item names, if any. */
export function addLine(
  order: OrderBuilder,
  given: OrderItem,
  path: string,
  { offer, build }: Offering,
  named?: InstalledProduct,
): void {
  const { parts, values, faults, warnings } = configure(offer, build, given, path);
  order.faults.push(...faults);
  order.warnings.push(...warnings);
  if ((given.quantity ?? 1) !== 1)
    order.faults.push({
      path: `${path}/quantity`,
      code: 'notAllowed',
      message: 'An offer is one line. Give each line an item of its own.',
    });
  for (const what of build.requires.filter((needed) => inheritedValue(given, needed) === undefined)) {
    order.faults.push({
      path: path + FIELD_PATHS[what],
      code: 'required',
      params: { variant: 'offerNeeds', offerId: offer.id, attribute: what },
      message: `With this provider, ${offer.id} needs its ${what}.`,
    });
  }

  const idOf = (name: string): string => (name === build.items[0]?.id ? given.id : `${given.id}-${name}`);
  const built = parts.map((part) => {
    const { id, reliesOn, reliesOnProduct, takes } = part.template;
    const own = itemFromPart(part, idOf(id), 'add');
    const { item } = own;
    const bundled = parts.filter(({ template }) => template.bundledBy === id);
    item.productOrderItemRelationship = unlessEmpty([
      ...(reliesOn === undefined ? [] : [{ id: idOf(reliesOn), relationshipType: 'reliesOn' as const }]),
      ...bundled.map(({ template }) => ({ id: idOf(template.id), relationshipType: 'bundles' as const })),
    ]);
    if (reliesOnProduct)
      item.product = {
        ...item.product,
        productRelationship: [{ relationshipType: 'reliesOn', product: { id: reliesOnProduct } }],
      };
    return { ...own, takes };
  });
  // A line that is built but not connected is activated by a second order that names it.
  const [root] = built;
  if (root && named?.status === 'pendingActive') root.item.product = { ...root.item.product, id: named.id };
  else if (given.product?.id !== undefined) {
    const message = 'The provider gives a new line its id, so this is not sent.';
    order.warnings.push({ path: `${path}/product/id`, code: 'notSent', message });
  }
  inheritFields(given, path, built);
  order.add(given.id, built);
  order.lines.push({ itemId: given.id, offer: { id: offer.id, values } });
  order.fillIn(build);
}
