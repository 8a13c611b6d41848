import { ProductOrder, ProductOrderCreate } from '#dto';
import type { Reading } from '#input';
import type { Warning } from '#model';
import { fingerprint } from '#platform';
import { readContent } from './read-content.js';

/** A body that has been read but not yet checked. */
export interface Draft {
  reading: Reading<ProductOrderCreate>;
  warnings: Warning[];
  /** The same for two bodies that say the same. */
  fingerprint: string;
}

export function draftOrder(body: unknown): Draft {
  const { reading, warnings } = readContent(ProductOrderCreate, ProductOrder, body);
  return { reading, warnings, fingerprint: fingerprint(reading.value) };
}
