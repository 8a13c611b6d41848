import { Max, Min } from 'class-validator';
import { OneOf, Whole } from './fields.js';

export class Paging {
  @Whole('How many to skip.')
  @Min(0, { message: 'This must be 0 or more.' })
  @Max(1e9, { message: 'This must be at most 1000000000.' })
  offset?: number;

  @Whole('How many to return: 100 unless given, at most 1000.')
  @Min(1, { message: 'This must be 1 or more.' })
  @Max(1000, { message: 'This must be at most 1000.' })
  limit?: number;
}

export function pageOf({ offset = 0, limit = 100 }: Paging): { skip: number; take: number } {
  return { skip: offset, take: limit };
}

export const COUNTS = ['exact', 'capped'] as const;
/** How far past its page a capped count goes. */
const COUNT_CAP = 1000;
export const COUNT_MEANING =
  'With `capped`, counting may stop 1000 past the page, which is quick however many match. `X-Total-Count-Capped` then says so.';

/** For a list that grows without end. */
export class CountedPaging extends Paging {
  @OneOf(COUNTS, COUNT_MEANING) count?: (typeof COUNTS)[number];
}

/** The most that need be counted, if there is a most. */
export function capOf({ offset = 0, limit = 100, count }: CountedPaging): number | undefined {
  return count === 'capped' ? Math.min(offset + limit + COUNT_CAP, Number.MAX_SAFE_INTEGER - 1) : undefined;
}
