import { buildFor, configure, type Catalog } from '#catalog';
import type { InstalledProduct } from '#inventory';
import type { Provider } from '#providers';

/** Release 0.2.0 stored our offer's id as the offering of a line that was imported by value. No provider knows that word. */
export function onOwnOffering(product: InstalledProduct, provider: Provider, catalog: Catalog): InstalledProduct {
  const said = product.offer ? '' : (product.productOffering?.id ?? '');
  if (catalog.isRetired(said)) {
    // Its offering is then known only if all our lines at this provider have the same.
    const [only, other] = new Set(catalog.offeringsAt(provider).map(({ build }) => build.items[0]?.offering));
    const productOffering = only === undefined || other !== undefined ? undefined : { id: only };
    return { ...product, offer: { id: said, values: {} }, productOffering };
  }
  const offer = catalog.find(said);
  const build = offer && buildFor(offer, provider);
  if (!build) return product;
  const item = { id: '', action: 'modify', product: { productCharacteristic: product.characteristics } } as const;
  const { values, parts } = configure(offer, build, item, '');
  const [line, ...others] = parts.map(({ template }) => template);
  if (!line) return product;
  const { offering, specification } = line;
  return {
    ...product,
    offer: { id: offer.id, values },
    productOffering: { id: offering },
    productSpecification: specification === undefined ? undefined : { id: specification },
    unnamedParts: others.map((other) => ({ offering: other.offering, catalogItem: other.id })),
  };
}
