import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { OfferNameEntity } from './offer-name.entity.js';

/** The SELECT does not see the rows that its own statement inserts. Sorting keeps two starting processes from deadlocking. */
const REMEMBER = `
  WITH added AS (
    INSERT INTO offer_name SELECT * FROM json_to_recordset($1::json) AS given (kind text, name text) ORDER BY 1, 2 ON CONFLICT DO NOTHING)
  SELECT kind, name FROM offer_name`;

@Injectable()
export class OfferNameRepository {
  constructor(private readonly database: Database) {}

  /** Stores these names, and returns those that were stored before. */
  remember(names: readonly OfferNameEntity[]): Promise<OfferNameEntity[]> {
    return this.database.query(REMEMBER, [JSON.stringify(names)]);
  }
}
