import type { Dialect } from '#adapter';
import type { Part } from '#catalog';
import type { OrderItem, RelationshipType } from '#model';
import { itemFromPart } from './inherited-fields.js';
import type { Step } from './line-difference.js';
import type { Line, LinePart } from './line.js';
import type { BuiltItem } from './order-builder.js';

type Built = BuiltItem & { takes?: Part['template']['takes'] };

/** The items for some steps on a line, in the shape that the dialect wants: the steps alone, or with the path to each. */
export function changeItems(
  line: Line,
  steps: readonly Step[],
  itemId: string,
  { change, identifiedBy = [] }: Dialect['lines'],
): Built[] {
  const items = new Map<LinePart | Part, Built>();
  const nextId = (): string => (items.size === 0 ? itemId : `${itemId}-${items.size + 1}`);
  const installed = (product: LinePart, action: OrderItem['action']): OrderItem => {
    const identifying = product.characteristics?.filter(({ name }) => identifiedBy.includes(name));
    const productOffering = product.productOffering && { id: product.productOffering.id };
    return {
      id: nextId(),
      action,
      productOffering,
      product: {
        id: product.unnamed ? undefined : product.id,
        productCharacteristic: identifying?.length ? identifying : undefined,
      },
    };
  };
  const tie = (child: OrderItem, parent: LinePart | Part, link: 'bundles' | 'reliesOn'): void => {
    const above = items.get(parent)?.item;
    if (above) {
      if (link === 'bundles') relate(above, child, link);
      else relate(child, above, link);
    } else if ('id' in parent && child.action !== 'delete') {
      child.product = {
        ...child.product,
        productRelationship: [{ relationshipType: 'reliesOn', product: { id: parent.id } }],
      };
    }
  };
  const stepOn = new Map(steps.flatMap((step) => (step.action === 'add' ? [] : [[step.product, step] as const])));
  const include = (product: LinePart): void => {
    const path = line.pathTo(product);
    path.forEach((each, index) => {
      const step = stepOn.get(each);
      if (items.has(each) || (!step && change === 'changed')) return;
      const plain = installed(each, step?.action ?? 'noChange');
      const built: Built =
        step?.action === 'modify'
          ? { ...itemFromPart(step.part, plain.id, 'modify'), takes: step.part.template.takes }
          : { item: plain, part: { catalogItem: step && each.catalogItem } };
      const productCharacteristic = [
        ...(built.item === plain ? [] : (built.item.product?.productCharacteristic ?? [])),
        ...(plain.product?.productCharacteristic ?? []),
      ];
      built.item.product = {
        ...built.item.product,
        id: plain.product?.id,
        productCharacteristic: productCharacteristic.length > 0 ? productCharacteristic : undefined,
      };
      items.set(each, built);
      const parent = path[index - 1];
      if (parent) tie(built.item, parent, each.parent?.link ?? 'reliesOn');
    });
  };

  for (const step of steps) {
    if (step.action !== 'add') {
      include(step.product);
      continue;
    }
    if ('id' in step.under) include(step.under);
    const built = { ...itemFromPart(step.part, nextId(), 'add'), takes: step.part.template.takes };
    items.set(step.part, built);
    tie(built.item, step.under, step.part.template.bundledBy === undefined ? 'reliesOn' : 'bundles');
    const replaced = step.replaces && items.get(step.replaces)?.item;
    if (replaced) relate(built.item, replaced, 'replaces');
  }
  return [...items.values()];
}

function relate(from: OrderItem, { id }: OrderItem, relationshipType: RelationshipType): void {
  from.productOrderItemRelationship = [...(from.productOrderItemRelationship ?? []), { id, relationshipType }];
}
