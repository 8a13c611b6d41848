import {
  distinct,
  fullName,
  isElsewhere,
  mergeCharacteristics,
  withoutGaps,
  type JsonObject,
  type Party,
  type Place,
  type Ref,
} from '#model';
import type { Correctable, Entry } from './fact.js';
import type { InstalledProduct } from './installed-product.js';

// The rules of the table "Who wins" in docs/inventory.md.

export type Folded = Omit<InstalledProduct, 'id'>;

type Rule<Value> = (held: Value, said: Value, entry: Entry) => Value;
type Rules = { [Name in keyof Folded]: Rule<NonNullable<Folded[Name]>> };

const latest = <Value>(_: Value, said: Value): Value => said;

/** A reference that is named again keeps the details that are not repeated, such as its name. */
const latestRef = <Value extends Pick<Ref, 'id'>>(held: Value, said: Value): Value =>
  held.id === said.id ? { ...held, ...withoutGaps(said) } : said;

/** For each attribute, what it becomes when a product has one value and the next entry says another. */
const RULES: Rules = {
  status: (held, said) => (held === 'terminated' ? held : said),
  name: latest,
  description: latest,
  startDate: latest,
  terminationDate: latest,
  productOffering: latestRef,
  productSpecification: latestRef,
  catalogItem: latest,
  dependants: latest,
  reportedParties: latest,
  offer: latest,
  characteristics: mergeCharacteristics,
  attributes: (held, said) => ({
    ...held,
    ...withoutGaps({ ...said, agreement: latestAgreements(held.agreement, said.agreement) }),
  }),
  orders: (held, said) => distinct([...held, ...said, ...held], ({ productOrderId }) => productOrderId),

  // The day on which an order completed says more about the end than the time of a notification.
  assumed: (held, said, { fact }) => ({
    startDate: held.startDate ?? said.startDate,
    terminationDate:
      fact.source === 'inventory'
        ? (held.terminationDate ?? said.terminationDate)
        : (said.terminationDate ?? held.terminationDate),
  }),

  // Field by field. An order on a live line cannot move it, so it only adds what is missing to the same address.
  place: (held, said, { fact, mention }) => {
    const fillsGaps = fact.source === 'order' && !mention.isNew;
    const merged = held.map((own) => {
      const other = said.find(({ role }) => role === own.role);
      if (!other || (fillsGaps && isElsewhere(own, other))) return own;
      return fillsGaps ? laidOver(other, own) : laidOver(own, other);
    });
    return [...merged, ...said.filter(({ role }) => !held.some((own) => own.role === role))];
  },

  // Role by role. A party that is named again keeps the details that are not repeated.
  parties: (held, said) => {
    const isNamed = ({ role }: Party): boolean => said.list.some((party) => party.role === role);
    const named = said.list.map((party) => ({
      ...held.list.find((own) => isSamePerson(own, party)),
      ...withoutGaps(party),
    }));
    const list = [...held.list.filter((party) => !isNamed(party)), ...named];
    const position = ({ role }: Party): number => [...held.list, ...named].findIndex((party) => party.role === role);
    return { list: list.sort((a, b) => position(a) - position(b)), orderId: held.orderId ?? said.orderId };
  },
};

const ATTRIBUTE_NAMES = Object.keys(RULES) as (keyof Folded)[];

/** What a correction takes away before its own values are applied. */
const CLEARINGS: Record<Correctable, (product: Folded) => Folded> = {
  parties: () => ({ parties: undefined }),
  place: () => ({ place: undefined }),
  offer: () => ({ offer: undefined }),
  status: () => ({ status: undefined }),
  terminationDate: ({ assumed }) => ({ terminationDate: undefined, assumed: { startDate: assumed?.startDate } }),
  agreement: ({ attributes }) => ({ attributes: { ...attributes, agreement: undefined } }),
  billingAccount: ({ attributes }) => ({ attributes: { ...attributes, billingAccount: undefined } }),
};

/** What some entries about one product add up to. */
export function addUp(entries: readonly Entry[]): Folded {
  const product: Folded = {};
  // Imports are applied first whatever their time, so that they give way to every other source.
  const rank = ({ fact }: Entry): number => (fact.source === 'import' ? 0 : 1);
  for (const entry of entries.toSorted((a, b) => rank(a) - rank(b) || a.at - b.at)) {
    const { clears = [], productOffering } = entry.mention;
    for (const name of clears) Object.assign(product, CLEARINGS[name](product));
    // A specification belongs to its offering, so it does not outlast a change of that.
    if (productOffering && product.productOffering && productOffering.id !== product.productOffering.id)
      product.productSpecification = undefined;
    for (const name of ATTRIBUTE_NAMES) applyRule(product, name, entry);
  }
  return product;
}

function applyRule(product: JsonObject, name: keyof Folded, entry: Entry): void {
  const [held, said] = [product[name], (entry.mention as Folded)[name]];
  const rule = RULES[name] as Rule<unknown>;
  if (said !== undefined) product[name] = held === undefined ? said : rule(held, said, entry);
}

/** Where a provider tells agreements apart by name, a new contract number leaves the line's other agreements as they are. */
function latestAgreements(held: readonly Ref[] = [], said: Ref[] | undefined): Ref[] | undefined {
  const isReplaced = ({ name }: Ref): boolean =>
    name === undefined || (said ?? []).some((other) => (other.name ?? name) === name);
  return said && [...said, ...held.filter((agreement) => !isReplaced(agreement))];
}

/** A house number goes with its suffix. */
function laidOver(below: Place, above: Place): Place {
  const streetNrSuffix = above.streetNr === undefined ? below.streetNrSuffix : undefined;
  return { ...below, streetNrSuffix, ...withoutGaps(above) };
}

export function isSamePerson(a: Party, b: Party): boolean {
  const haveIds = a.id !== undefined && b.id !== undefined;
  const hasOtherName = fullName(a) !== undefined && fullName(b) !== undefined && fullName(a) !== fullName(b);
  return a.role === b.role && !hasOtherName && (haveIds ? a.id === b.id : fullName(a) === fullName(b));
}
