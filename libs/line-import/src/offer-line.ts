import type { Offering, Part } from '#catalog';
import type { InstalledProduct } from '#inventory';
import type { OfferValues, Party, Place } from '#model';
import { PART } from './columns.js';

/** A line as a file's row or a JSON body describes it. */
export interface StatedLine {
  productId: string;
  offer?: StatedOffer;
  /** The id of an offer that has left the catalogue. Only a list that is compared may name one. */
  retiredOffer?: string;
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

export function idsOf(line: StatedLine): string[] {
  return idCells(line).map(([, id]) => id);
}

export function idCells({ productId, offer }: StatedLine): [column: string, id: string][] {
  const parts = [...(offer?.partIds ?? [])].flatMap(([part, id]): [string, string][] =>
    id ? [[PART + part, id]] : [],
  );
  return [['productId', productId], ...parts];
}
