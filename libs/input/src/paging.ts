import { Max, Min } from 'class-validator';
import { Whole } from './fields.js';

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
