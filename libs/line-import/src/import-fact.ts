import type { Part } from '#catalog';
import {
  addedBy,
  describedBy,
  factId,
  isLive,
  isOneOff,
  namesOf,
  productsByItem,
  withUnnamedParts,
  type Fact,
  type FoldedLine,
  type LineKnowledge,
  type Mention,
} from '#inventory';
import { same, unlessEmpty } from '#model';
import { withEarlierImport } from './earlier-import.js';
import type { OfferLine } from './offer-line.js';

export interface Importer {
  actor: string;
  now: number;
}

/** The fact for a line on one of our offers. `held` is that line in the inventory, if it is there. */
export function offerFact(
  stated: OfferLine,
  held: FoldedLine | undefined,
  knowledge: LineKnowledge,
  by: Importer,
): Fact {
  const earlier = held && earlierImport(held, stated.productId);
  const [root, ...parts] = earlier?.mentions ?? [];
  const line = withEarlierImport({ ...stated, productId: root?.id ?? stated.productId }, earlier?.mentions ?? []);
  const isOverruled = held ? overruledIn(held, line) : () => false;
  const mentions = mentionsOf(line, knowledge).filter((mention, index) => index === 0 || !isOverruled(mention));
  // An import in the provider's terms may have given parts that the offer does not have.
  const isInOffer = (part: Mention): boolean =>
    mentions.some(({ id, productOffering }) => id === part.id || productOffering?.id === part.productOffering?.id);
  return replacing(earlier, [...mentions, ...(root?.offer ? [] : parts.filter((part) => !isInOffer(part)))], by);
}

/** The fact for a tree of products in the provider's own terms, the top first. It adds to an earlier import of them. */
export function valueFact(tree: readonly Mention[], held: FoldedLine | undefined, by: Importer): Fact {
  const earlier = held && earlierImport(held, tree[0]?.id ?? '');
  const given = new Map(tree.map((mention) => [mention.id, mention]));
  const kept = (earlier?.mentions ?? []).map((old) => ({ ...old, ...(old.id !== undefined && given.get(old.id)) }));
  const known = new Set(kept.map(({ id }) => id));
  return replacing(earlier, [...kept, ...tree.filter(({ id }) => !known.has(id))], by);
}

/** The products that an order for the same offer would have left in the inventory, the root first. */
export function mentionsOf(
  { productId, offer, parties, place, attributes }: OfferLine,
  { rules }: LineKnowledge,
): Mention[] {
  const [first, ...others] = offer.parts.filter(({ template }, index) => index === 0 || !isOneOff(template, rules));
  if (!first) return [];
  const described = ({ template, characteristics }: Part): Mention => ({
    status: 'active',
    ...describedBy(template),
    catalogItem: template.id,
    characteristics: unlessEmpty(characteristics.map(({ source, ...characteristic }) => characteristic)),
  });
  // A part whose parent has no id hangs on the nearest product that has one.
  const nearest = new Map<string, string>();
  const parts = others.flatMap((part): Mention | [] => {
    const { id: itemId, offering, bundledBy, reliesOn } = part.template;
    const [id, above] = [offer.partIds.get(itemId), nearest.get(bundledBy ?? reliesOn ?? '') ?? productId];
    nearest.set(itemId, id ?? above);
    const parent = { id: above, link: bundledBy ? 'bundles' : 'reliesOn' } as const;
    if (id === undefined) return { isNew: true, productOffering: { id: offering }, catalogItem: itemId, parent };
    return id === null ? [] : { id, ...described(part), parent };
  });
  const lacked = others.filter(({ template }) => offer.partIds.get(template.id) === null);
  const root: Mention = {
    id: productId,
    isLine: true,
    ...described(first),
    offer: { id: offer.offer.id, values: offer.values },
    parties: parties && { list: parties },
    place: place && [place],
    attributes,
    lacks: unlessEmpty(lacked.map(({ template }) => ({ offering: template.offering, catalogItem: template.id }))),
  };
  return [root, ...parts];
}

/** The latest import that began with this product, or with a root whose place this one has taken. */
function earlierImport({ root, products, entries }: FoldedLine, name: string): Fact | undefined {
  const roots = products.filter((product) => product === root || !product.parent).flatMap(namesOf);
  const names = roots.includes(name) ? roots : [name];
  return entries.findLast(({ fact }) => fact.source === 'import' && names.includes(fact.mentions[0]?.id ?? ''))?.fact;
}

/**
 * A file may be older than what the gateway knows. So it adds no part in a place where an order or the provider has put
 * another product, and none that the order for the line did not have.
 */
function overruledIn(held: FoldedLine, { offer }: OfferLine): (part: Mention) => boolean {
  const { root, products, entries } = held;
  const confirmed = new Set(
    entries.flatMap(({ fact, mention }) => (fact.source === 'import' ? [] : (mention.id ?? []))),
  );
  const others = products.filter((product) => product !== root && confirmed.has(product.id));
  const inPlace = productsByItem(offer.build.items, [
    root,
    ...others.filter(isLive),
    ...others.filter((part) => !isLive(part)),
  ]);
  const known = productsByItem(offer.build.items, withUnnamedParts(held));
  return ({ id, catalogItem = '' }) => {
    if (id === undefined) return addedBy(root) !== undefined;
    if (confirmed.has(id)) return false;
    return (
      inPlace.has(catalogItem) || (addedBy(root) !== undefined && root.offer !== undefined && !known.has(catalogItem))
    );
  };
}

/** An import keeps the time at which the line was first imported, because that ties it to the line's tenancy. */
function replacing(earlier: Fact | undefined, mentions: Mention[], { actor, now }: Importer): Fact {
  if (earlier && same(earlier.mentions, mentions)) return earlier;
  const { id = factId('import', `${mentions[0]?.id ?? ''}:${now}`), at = now } = earlier ?? {};
  return { id, source: 'import', at, noticedAt: now, actor, mentions };
}
