import { buildFor, configure, type Build, type Catalog, type Offer, type Part } from '#catalog';
import { same, type OfferValues, type OrderItem } from '#model';
import type { Provider } from '#providers';
import { changeItems } from './change-items.js';
import { inheritFields } from './inherited-fields.js';
import { difference, type Step } from './line-difference.js';
import type { Line } from './line.js';
import type { OrderBuilder } from './order-builder.js';

interface Subject {
  given: OrderItem;
  path: string;
  line: Line;
  provider: Provider;
}

/** Expands an item that changes or terminates an installed product, which it need only name. */
export function actOnLine(order: OrderBuilder, subject: Subject, catalog: Catalog): void {
  const { given, path, line, provider } = subject;
  const { named, root } = line;
  const current = catalog.find(root.offer?.id);
  const offer = catalog.find(given.productOffering?.id) ?? (named === root ? current : undefined);
  const builds = [offer, current].flatMap((each) => (each && buildFor(each, provider)) ?? []);
  const [build] = builds;
  const ends = given.action === 'delete' && named === root;

  let steps: Step[];
  let values: OfferValues | undefined;
  if (given.action === 'delete') {
    const all = provider.dialect.lines.terminate === 'all' || !ends;
    steps = (all ? line.from(named) : [named]).map((product) => ({ action: 'delete', product }));
    if (given.product?.productCharacteristic)
      order.warnings.push({
        path: `${path}/product/productCharacteristic`,
        message: 'A product that ends needs no characteristics.',
      });
  } else if (offer && build) {
    ({ steps, values } = towardsOffer(order, subject, offer, build, builds));
  } else {
    steps = given.product?.productCharacteristic ? [{ action: 'modify', product: named, part: asGiven(subject) }] : [];
  }
  if (steps.length === 0 && order.faults.length === 0) {
    order.faults.push({
      path,
      code: 'noChange',
      message: 'The line is like this already. Name another offer, or a characteristic to change.',
    });
  }

  const built = changeItems(line, steps, given.id, provider.dialect.lines);
  inheritFields(given, path, built);
  order.add(given.id, built);
  order.lines.push({ itemId: given.id, rootId: root.id, offer: offer && values && { id: offer.id, values } });
  order.fillIn({ parties: root.parties?.list, orderType: ends ? 'terminate' : 'change' });
  order.fillIn({
    parties: build?.parties,
    leadDays: build?.leadDays,
    providerOptions: ends ? undefined : optionsFor(order, path, steps, builds),
  });
}

function towardsOffer(
  order: OrderBuilder,
  { given, path, line }: Subject,
  offer: Offer,
  build: Build,
  builds: Build[],
): { steps: Step[]; values: OfferValues } {
  // An option that the line has stays, however it came there, unless the CRM says otherwise.
  const installed = new Set(line.products.map(({ productOffering }) => productOffering?.id));
  const options = Object.fromEntries(
    build.items.flatMap(({ when, offering }) => (when === undefined ? [] : [[when, installed.has(offering)] as const])),
  );
  const { parts, values, faults, warnings } = configure(offer, build, given, path, {
    ...line.root.offer?.values,
    ...options,
  });
  order.faults.push(...faults);
  order.warnings.push(...warnings);
  return { steps: difference(line, parts, builds), values };
}

/** Outside the catalogue, the characteristics are the provider's own. */
function asGiven({ given, path, line: { named } }: Subject): Part {
  return {
    template: {
      id: named.id,
      offering: named.productOffering?.id ?? '',
      specification: named.productSpecification?.id,
      takes: [],
      characteristics: [],
    },
    characteristics: (given.product?.productCharacteristic ?? []).map((characteristic, index) => ({
      id: named.characteristics?.find(({ name }) => name === characteristic.name)?.id,
      ...characteristic,
      source: `${path}/product/productCharacteristic/${index}`,
    })),
  };
}

/** A provider may name each kind of change, and take only one kind in an order. */
function optionsFor(
  order: OrderBuilder,
  path: string,
  steps: readonly Step[],
  builds: readonly Build[],
): Part['template']['onChange'] {
  const templates = builds.flatMap(({ items }) => items);
  const [first, ...others] = steps.flatMap((step) => {
    const offering = step.action === 'delete' ? step.product.productOffering?.id : step.part.template.offering;
    const options = templates.find((template) => template.offering === offering)?.onChange;
    return options ? [options] : [];
  });
  if (others.some((other) => !same(other, first))) {
    order.faults.push({
      path,
      code: 'mixedChange',
      message:
        'This provider takes these changes only in separate orders. Order one, and the next when it is complete.',
    });
  }
  return first;
}
