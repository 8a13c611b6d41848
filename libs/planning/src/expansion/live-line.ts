import { configure, type Build, type Catalog, type Offering, type Part } from '#catalog';
import { isWholeLine, offerOf, productsByItem } from '#inventory';
import { same, type OfferValues, type OrderItem, type Party } from '#model';
import type { Provider } from '#providers';
import { retiredOffer } from '../offer-checks.js';
import { changeItems } from './change-items.js';
import { inheritFields } from './inherited-fields.js';
import { commonGround, difference, type Step } from './line-difference.js';
import type { Line } from './line.js';
import type { OrderBuilder } from './order-builder.js';
import { unnamedPartFaults, withPlaceholders } from './unnamed-parts.js';

interface Subject {
  given: OrderItem;
  path: string;
  line: Line;
  provider: Provider;
}

type WithHistory = Subject & { removed: Line['removedItems'] };

/** Expands an item that changes or terminates an installed product. The caller's item only has to name that product. */
export function actOnLine(order: OrderBuilder, asked: Subject, catalog: Catalog): void {
  const { given, path, provider } = asked;
  const offerings = catalog.offeringsAt(provider);
  const offeringOf = (id: string | undefined): Offering | undefined => offerings.find(({ offer }) => offer.id === id);
  const offerId = offerOf(asked.line.root)?.id;
  const current = offeringOf(offerId);
  const missingOfferId = current ? undefined : offerId;
  const line = withPlaceholders(asked.line, current?.build);
  const subject = { ...asked, line, removed: asked.line.removedItems };
  const { named, root } = line;
  const wanted = offeringOf(given.productOffering?.id) ?? (named === root ? current : undefined);
  // The contacts and the lead time of an offer that has left the catalogue are taken to be like those of the others.
  const builds = [wanted, current ?? (missingOfferId ? offerings[0] : undefined)].flatMap((each) => each?.build ?? []);
  const isLine = order.orderType === 'terminate' || isWholeLine(root, { rules: provider.dialect.lines, offerings });
  const ends = given.action === 'delete' && named === root && isLine;
  const askedFor = given.productOffering?.id ?? '';

  let steps: Step[];
  let values: OfferValues | undefined;
  if (given.action === 'delete') {
    steps = removal(order, subject, ends);
  } else if (catalog.isRetired(askedFor) || (missingOfferId && !wanted && named === root)) {
    steps = [];
    order.faults.push(
      retiredOffer(catalog.isRetired(askedFor) ? askedFor : (missingOfferId ?? ''), `${path}/productOffering`),
    );
  } else if (wanted) {
    const others = offerings.filter((each) => each !== wanted);
    ({ steps, values } = towardsOffer(order, subject, wanted, current, others));
  } else {
    steps = given.product?.productCharacteristic ? [{ action: 'modify', product: named, part: asGiven(subject) }] : [];
  }
  order.faults.push(...unnamedPartFaults(line, steps, provider.dialect.lines, path));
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
  order.lines.push({ itemId: given.id, rootId: root.id, offer: wanted && values && { id: wanted.offer.id, values } });
  const lasts = ({ role }: Party): boolean =>
    provider.dialect.lines.lastingRoles.some((lasting) => lasting.toLowerCase() === role?.toLowerCase());
  order.fillIn({ parties: root.parties?.list.filter(lasts) });
  order.fillIn({
    orderType: ends ? 'terminate' : 'change',
    parties: builds[0]?.parties.filter(lasts),
    leadDays: builds[0]?.leadDays,
    providerOptions: ends
      ? undefined
      : optionsFor(order, path, given.action === 'delete' ? steps.slice(0, 1) : steps, builds),
  });
}

function removal(order: OrderBuilder, { given, path, line, provider }: Subject, ends: boolean): Step[] {
  if (given.product?.productCharacteristic) {
    const message = 'A product that ends needs no characteristics.';
    order.warnings.push({ path: `${path}/product/productCharacteristic`, code: 'notSent', message });
  }
  if (ends && order.addsProduct && order.orderType === undefined) {
    const message =
      'This order ends a line and also adds a product. To move house, order the new line, and then a termination that ' +
      'depends on that order. To change the line, use the action "modify".';
    order.faults.push({ path: `${path}/action`, code: 'wrongOrderType', params: { variant: 'addBesideEnd' }, message });
  }
  if (ends && provider.dialect.lines.terminate === 'root') return [{ action: 'delete', product: line.named }];
  // Skip options whose id is unknown: an option may be a one-off service, for which the provider keeps no product.
  const products = line.from(line.named).filter(({ unnamed }) => !unnamed?.isOptional);
  if (ends && (line.isIncomplete || products.length < line.products.length)) {
    if (line.whyIncomplete) throw line.whyIncomplete;
    const message =
      'The line has parts whose ids the gateway does not know. They are not in this order, so the provider may refuse it.';
    order.warnings.push({ path: `${path}/product/id`, code: 'unknownParts', message });
  }
  return products.map((product) => ({ action: 'delete', product }));
}

function towardsOffer(
  order: OrderBuilder,
  { given, path, line, provider, removed }: WithHistory,
  wanted: Offering,
  current: Offering | undefined,
  others: readonly Offering[],
): { steps: Step[]; values: OfferValues } {
  const earlier = valuesOn(line, current, wanted);
  const partsOf = ({ offer, build }: Offering): Part[] =>
    configure(offer, build, { id: given.id, action: 'modify' }, path, earlier).parts;

  const { parts, values, faults, warnings } = configure(wanted.offer, wanted.build, given, path, earlier);
  order.faults.push(...faults);
  order.warnings.push(...warnings);
  const baseline = current ? { parts: partsOf(current) } : commonGround(partsOf(wanted), others.map(partsOf));
  const {
    steps: needed,
    skipped,
    unreachable,
    leftOver,
  } = difference(line, parts, { ...baseline, removed }, provider.dialect.lines.devices);
  let steps = current || !line.root.offer ? needed : [...needed, ...leftBehind(line, parts)];
  // A line that is built but not connected is activated by a second order, even one that changes nothing.
  if (steps.length === 0 && line.root.status === 'pendingActive' && parts[0])
    steps = [{ action: 'modify', product: line.root, part: parts[0] }];
  if (steps.length === 0 && given.productOffering && current?.offer === wanted.offer)
    steps = backToOffer({ line, provider, removed }, parts, others.map(partsOf));
  for (const { template } of unreachable) {
    const message = `This changes the part "${template.id}", which the provider has replaced or left out. Order it in the provider’s own terms.`;
    order.faults.push({
      path: `${path}/productOffering`,
      code: 'partReplaced',
      params: { part: template.id },
      message,
    });
  }
  for (const name of leftOver) {
    const message = `The old offer sets ${name} and the new one does not, so the line keeps the value that it has.`;
    order.warnings.push({ path: `${path}/product`, code: 'valueKept', params: { name }, message });
  }
  for (const { template } of skipped) {
    const message = `The provider has replaced or left out this line’s part "${template.id}", so that stays as it is.`;
    order.warnings.push({ path: `${path}/productOffering`, code: 'partKept', params: { part: template.id }, message });
  }
  return { steps, values };
}

/**
 * For a CRM that names the offer that the line is on. An order in the provider's terms may have changed a value or removed
 * a part. So this orders the values in which another offer differs, and the parts that were removed.
 */
function backToOffer(
  { line, provider, removed }: Pick<WithHistory, 'line' | 'provider' | 'removed'>,
  parts: readonly Part[],
  others: readonly Part[][],
): Step[] {
  const from = (old: readonly Part[], wanted: Step['action']): Step[] =>
    difference(line, parts, { parts: old }, provider.dialect.lines.devices).steps.filter(
      ({ action }) => action === wanted,
    );
  const values = others.map((other) => from(other, 'modify')).find((steps) => steps.length > 0) ?? [];
  const stayed = parts.filter(({ template }) => !removed.has(template.id));
  return [...values, ...from(stayed, 'add')];
}

/** The values that the line was ordered with, and every option that it has now, however that was ordered. */
function valuesOn({ root, products }: Line, current: Offering | undefined, wanted: Offering): OfferValues {
  const held = productsByItem(current?.build.items ?? [], products);
  // A part that the old offer always includes does not count as an option that the customer chose.
  const included = new Set(current?.build.items.slice(1).flatMap(({ id, when }) => (when ? [] : (held.get(id) ?? []))));
  const chosen = productsByItem(
    wanted.build.items,
    products.filter((product) => !included.has(product)),
  );
  const values = { ...offerOf(root)?.values };
  const options = [
    ...(current?.build.items ?? []).map(({ id, when }) => ({ when, isOn: held.has(id) })),
    ...wanted.build.items.map(({ id, when }) => ({ when, isOn: chosen.has(id) })),
  ];
  for (const { when } of options) if (when) values[when] = options.some((each) => each.when === when && each.isOn);
  return values;
}

/** For a line whose offer has left the catalogue: removes the parts that were ordered with it, and that `parts` lack. */
function leftBehind({ root, products }: Line, parts: readonly Part[]): Step[] {
  const kept = new Set(
    productsByItem(
      parts.map(({ template }) => template),
      products,
    ).values(),
  );
  const left = products.filter((product) => product !== root && product.catalogItem && !kept.has(product));
  return left.map((product) => ({ action: 'delete', product }));
}

/** For a product outside the catalogue, passes the caller's characteristics on as the provider's own. */
function asGiven({ given, path, line: { named } }: Subject): Part {
  return {
    template: {
      id: '',
      oneOff: false,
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

/** The `providerOptions` that name the kind of change. A provider may require this, and allow one kind per order. */
function optionsFor(
  order: OrderBuilder,
  path: string,
  steps: readonly Step[],
  builds: readonly Build[],
): Part['template']['onChange'] {
  const templates = builds.flatMap(({ items }) => items);
  const [first, ...others] = steps.flatMap((step) => {
    const offering = step.action === 'delete' ? step.product.productOffering?.id : step.part.template.offering;
    const own = step.action === 'delete' ? undefined : step.part.template.onChange;
    const options = own ?? templates.find((template) => template.offering === offering)?.onChange;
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
