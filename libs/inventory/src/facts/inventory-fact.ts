import {
  canonicalJson,
  distinct,
  isCustomer,
  unlessBlank,
  unlessEmpty,
  withoutGaps,
  type Product,
  type ProductReport,
} from '#model';
import { factId, type Fact, type Mention } from '../lines/fact.js';
import { ATTRIBUTES } from '../lines/installed-product.js';

/** A notification is dropped from its fact once this many later ones have said anew all that it said. */
const KEPT_FOR_HISTORY = 10;

/** What orders, providers' inventories and imports all say of a product in the same form. */
export function described(product: Product = {}): Mention {
  const reliedOn = product.productRelationship?.find(({ relationshipType }) => relationshipType === 'reliesOn')?.product
    .id;
  return {
    name: product.name,
    description: product.description,
    startDate: product.startDate,
    terminationDate: product.terminationDate,
    attributes: unlessBlank(Object.fromEntries(ATTRIBUTES.map((name) => [name, product[name]]))),
    productOffering: product.productOffering,
    productSpecification: product.productSpecification,
    characteristics: product.productCharacteristic,
    place: product.place,
    parent: reliedOn === undefined ? undefined : { id: reliedOn, link: 'reliesOn' },
  };
}

/** What a provider's inventory says of a product. */
export function reported(report: ProductReport): Mention & { id: string } {
  const { id, status, dependants, relatedParty = [] } = report;
  // The customer is left out. A customer is erased through an order, and this product may never have one.
  const reportedParties = unlessEmpty(relatedParty.filter((party) => !isCustomer(party)));
  return { ...described(report), id, status, reportedParties, dependants };
}

/** `at` is when the provider said it. */
export function inventoryFact(report: ProductReport, at: number, noticedAt: number): Fact {
  const date = new Date(at).toISOString();
  const assumed = unlessBlank({
    startDate: report.isCreated ? date : undefined,
    terminationDate: report.status === 'terminated' ? date : undefined,
  });
  const mention = { ...reported(report), at, assumed, isNew: report.isCreated === true || undefined };
  return { id: factId('inventory', report.id), source: 'inventory', at, noticedAt, mentions: [mention] };
}

/** A product's one inventory fact, with what a further notification says. Their sequence makes no difference. */
export function withNotification(held: Fact | undefined, notified: Fact): Fact {
  if (!held) return notified;
  const ends = ({ status }: Mention): number => Number(status === 'terminated');
  const mentions = distinct([...held.mentions, ...notified.mentions]).sort(
    (a, b) => (a.at ?? 0) - (b.at ?? 0) || ends(a) - ends(b) || (canonicalJson(a) < canonicalJson(b) ? -1 : 1),
  );
  const fields = mentions.map(fieldsOf);
  const isOutdated = (mention: Mention, index: number): boolean => {
    const own = [...(fields[index] ?? [])];
    const later = fields.slice(index + 1).filter((others) => own.every((field) => others.has(field)));
    // A creation or a removal marks a tenancy, so it is always kept.
    return later.length >= KEPT_FOR_HISTORY && !mention.assumed;
  };
  return { ...held, mentions: mentions.filter((mention, index) => !isOutdated(mention, index)) };
}

function fieldsOf(mention: Mention): Set<string> {
  const { characteristics = [], attributes = {}, place = [] } = mention;
  const keys = (holder: object): string[] => Object.keys(withoutGaps(holder));
  return new Set([
    ...keys(mention),
    ...keys(attributes),
    ...characteristics.map(({ name }) => `characteristic ${name}`),
    ...place.flatMap(keys).map((name) => `place ${name}`),
  ]);
}
