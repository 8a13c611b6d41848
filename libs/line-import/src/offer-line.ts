import type { Offering, Part } from '#catalog';
import type { InstalledProduct } from '#inventory';
import type { OfferValues, Party, Place } from '#model';

/** A line as a file's row or a JSON body describes it. */
export interface StatedLine {
  productId: string;
  offer?: StatedOffer;
  parties?: Party[];
  place?: Place;
  attributes?: InstalledProduct['attributes'];
  /** The columns that its file has, empty or not. Of anything else, it says nothing. */
  columns: ReadonlySet<string>;
}

export interface StatedOffer extends Offering {
  values: OfferValues;
  /** What the offer becomes with these values. The first is the line itself. */
  parts: Part[];
  /** The provider's ids that are at hand, by the ids of the offer's items. `null` for a part that the line lacks. */
  partIds: ReadonlyMap<string, string | null>;
}

/** A line that can be imported. A list that is only compared need not name offers. */
export type OfferLine = StatedLine & { offer: StatedOffer };

export function idsOf({ productId, offer }: StatedLine): string[] {
  return [productId, ...[...(offer?.partIds.values() ?? [])].filter((id) => id !== null)];
}
