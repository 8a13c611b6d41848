import { distance } from 'fastest-levenshtein';
import { configure, type Catalog, type Offer, type Offering } from '#catalog';
import { described, isAlwaysPart, linesIn, type InstalledProduct, type LineKnowledge, type Mention } from '#inventory';
import { InvalidInput, isCustomer, unlessEmpty, withoutGaps, type Fault, type Party, type Product } from '#model';
import { headingKey } from '#spreadsheet';
import { ADDRESS_COLUMNS, CUSTOMER_COLUMNS } from './columns.js';
import type { ProductImport } from './import.dto.js';
import type { OfferLine } from './offer-line.js';

// The JSON form of an import, with a line's products by value.

export function importFaults({ productId, product }: ProductImport): Fault[] {
  if ((productId === undefined) === (product === undefined))
    return [{ path: '/productId', code: 'required', message: 'Give either productId or product.' }];
  return (product ?? []).flatMap((each, index) =>
    (['id', 'productOffering'] as const).flatMap((name) =>
      each[name]
        ? []
        : {
            path: `/product/${index}/${name}`,
            code: 'required',
            params: { attribute: name },
            message: `An imported product needs its ${name}.`,
          },
    ),
  );
}

/** Products in the provider's own terms. */
export function byValue(products: readonly Product[]): InstalledProduct[] {
  const bundlers = new Map(
    products.flatMap(({ id = '', productRelationship = [] }) =>
      productRelationship.flatMap((link) =>
        link.relationshipType === 'bundles' ? [[link.product.id, id] as const] : [],
      ),
    ),
  );
  return products.map((given) => {
    const reportedParties = unlessEmpty(given.relatedParty?.filter((party) => !isCustomer(party)));
    const product = {
      ...withoutGaps(described(given)),
      id: given.id ?? '',
      status: 'active',
      reportedParties,
    } as const;
    const bundler = bundlers.get(product.id);
    return bundler ? { ...product, parent: { id: bundler, link: 'bundles' } } : product;
  });
}

/** Sorts products into trees, and gives the customer to the top of each. A top that relies on another product may be a part. */
export function treesOf(
  products: readonly InstalledProduct[],
  parties: Party[] | undefined,
  knowledge: LineKnowledge,
): Mention[][] {
  return linesIn(products).map(({ root, products: [, ...parts] }) => {
    const isLine = !isAlwaysPart(root, knowledge) && (!root.parent || (root.place ?? parties) !== undefined);
    return [{ ...root, ...(isLine && { isLine }), ...(parties && { parties: { list: parties } }) }, ...parts];
  });
}

/** A line whose product at `index` names our offer. Each other product is the part that has its offering. */
export function byOffer(
  products: readonly Product[],
  index: number,
  { offer, build }: Offering,
  parties: Party[] | undefined,
): OfferLine {
  const root = products[index] ?? {};
  const faults: Fault[] = [];
  const partIds = new Map<string, string>();
  const options: Record<string, boolean> = {};
  products.forEach(({ id = '', productOffering }, each) => {
    if (each === index) return;
    const item = build.items
      .slice(1)
      .find(({ id: itemId, offering }) => offering === productOffering?.id && !partIds.has(itemId));
    const message = `Beside a line on ${offer.id}, give only that offer’s parts, each once and by the provider’s offering.`;
    if (item) partIds.set(item.id, id);
    else
      faults.push({
        path: `/product/${each}/productOffering`,
        code: 'notInOffer',
        params: { offerId: offer.id },
        message,
      });
    if (item?.when) options[item.when] = true;
  });
  const configured = configure(offer, build, { id: '', action: 'modify', product: root }, '', options);
  faults.push(
    ...configured.faults.map((fault) => ({ ...fault, path: fault.path.replace('/product', `/product/${index}`) })),
  );
  if (faults.length > 0) throw new InvalidInput(faults);
  return {
    productId: root.id ?? '',
    offer: { offer, build, values: configured.values, parts: configured.parts, partIds },
    columns: new Set([
      ...((parties ?? root.relatedParty) ? CUSTOMER_COLUMNS : []),
      ...(root.place ? ADDRESS_COLUMNS : []),
    ]),
    parties: parties ?? root.relatedParty,
    place: root.place?.[0],
    attributes: described(root).attributes,
  };
}

/** The product that is on one of our offers. An offering that is nearly an offer's id must not go to the provider as its own. */
export function findOffer(products: readonly Product[], catalog: Catalog): { index: number; offer: Offer } | undefined {
  const theirs = new Set(
    catalog.all.flatMap(({ providers }) =>
      Object.values(providers).flatMap(({ items }) => items.map(({ offering }) => offering)),
    ),
  );
  for (const [index, { productOffering }] of products.entries()) {
    const said = productOffering?.id ?? '';
    const offer =
      catalog.find(said) ??
      (theirs.has(said) ? undefined : catalog.all.find(({ id }) => id.toLowerCase() === said.toLowerCase()));
    if (offer) return { index, offer };
    const near = catalog.all.find(({ id }) => distance(headingKey(id), headingKey(said)) <= Math.min(2, id.length / 4));
    if (near && !theirs.has(said)) {
      const message = `There is no offer "${said}". Did you mean "${near.id}"?`;
      const params = { value: said, suggestion: near.id };
      throw new InvalidInput([{ path: `/product/${index}/productOffering/id`, code: 'unknownOffer', params, message }]);
    }
  }
  return undefined;
}
