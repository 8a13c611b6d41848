import { configure } from '#catalog';
import { isFilledInPartyId, unlessBlank, unlessEmpty, type Party } from '#model';
import type { Correctable, Mention } from '../lines/fact.js';
import type { FoldedLine } from '../lines/fold-line.js';
import { endedTogether, type InstalledProduct } from '../lines/installed-product.js';
import { partsOnOffer } from '../lines/match-offer.js';
import type { LineKnowledge } from '../lines/parts.js';
import type { Correction } from './read-correction.js';

/** What a correction of one product says of it, and of the parts that follow it. */
export function correctedMentions(
  { changed, values }: Correction,
  product: InstalledProduct,
  line: FoldedLine,
  knowledge: LineKnowledge,
  now: Date,
): Mention[] {
  const { relatedParty = [], place, agreement, billingAccount, status, terminationDate } = values;
  const isDated = status !== undefined || changed.includes('terminationDate');
  const endsNow = isDated && !terminationDate && (status ?? product.status) === 'terminated';
  const ending: Mention = {
    status,
    terminationDate,
    assumed: endsNow ? { terminationDate: now.toISOString() } : undefined,
    clears: [...(status ? ['status' as const] : []), ...(isDated ? ['terminationDate' as const] : [])],
  };
  // A part that ended with its line comes back with it, and takes its corrected date.
  const following =
    product === line.root && isDated ? line.products.filter((part) => part.parent && endedTogether(part, product)) : [];

  const offering = knowledge.offerings.find(({ offer }) => offer.id === values.offer?.id);
  const held = (product.orderedOffer ?? product.offer)?.values;
  const offer = offering && {
    id: offering.offer.id,
    values: configure(offering.offer, offering.build, { id: '', action: 'modify' }, '', held).values,
  };
  const list = unlessEmpty(ownParties(relatedParty, product));
  const cleared = changed.map((name): Correctable => (name === 'relatedParty' ? 'parties' : name));
  return [
    {
      ...ending,
      id: product.id,
      clears: [...new Set([...cleared, ...(ending.clears ?? [])])],
      parties: list && { list, orderId: product.parties?.orderId },
      place,
      offer,
      attributes: unlessBlank({ agreement, billingAccount }),
    },
    ...following.filter((part) => part !== product).map(({ id }) => ({ ...ending, id })),
    ...(offering ? partsOnOffer(line, offering, knowledge) : []),
  ];
}

/** Leaves out what a product's document adds to our parties: those that the provider reports, and made-up ids. */
function ownParties(given: readonly Party[], { reportedParties = [] }: InstalledProduct): Party[] {
  return given
    .filter(({ role, id }) => !reportedParties.some((theirs) => theirs.role === role && theirs.id === id))
    .map((party) => (isFilledInPartyId(party.id ?? '') ? { ...party, id: undefined } : party));
}
