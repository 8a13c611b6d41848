import { Injectable } from '@nestjs/common';
import { Batcher, Database } from '#platform';

interface Wanted {
  key: string;
  /** The id of the order being checked, which must not match itself. */
  except: string;
}

const FIRST_HOLDERS = `
  SELECT (
    SELECT order_id FROM open_order_key WHERE key = wanted.key COLLATE "C" AND order_id <> wanted.except ORDER BY order_id LIMIT 1
  ) AS id
  FROM json_to_recordset($1::json) AS wanted (key text, "except" text)`;

/**
 * Finds open orders by their `OpenKey`s (an `externalId` or a new line's address), for the warning about similar
 * orders. `OrderRepository` writes the keys with their order.
 */
@Injectable()
export class OpenOrderKeyRepository {
  private readonly lookups: Batcher<Wanted, string | undefined>;

  constructor(database: Database) {
    this.lookups = new Batcher(async (wanted) => {
      const rows = await database.prepared<{ id: string | null }>(FIRST_HOLDERS, [JSON.stringify(wanted)]);
      return rows.map(({ id }) => id ?? undefined);
    });
  }

  /** The id of the oldest open order that has this key, other than `except`. Concurrent calls share one query. */
  firstHolder(key: string, except: string): Promise<string | undefined> {
    return this.lookups.add({ key, except });
  }
}
