import { Injectable } from '@nestjs/common';
import { Batcher, Database } from '#platform';

interface Wanted {
  key: string;
  /** The order that asks. */
  except: string;
}

const FIRST_HOLDERS = `
  SELECT (
    SELECT order_id FROM open_order_key WHERE key = wanted.key COLLATE "C" AND order_id <> wanted.except ORDER BY order_id LIMIT 1
  ) AS id
  FROM json_to_recordset($1::json) AS wanted (key text, "except" text)`;

/** Reads the keys of open orders. `OrderRepository` writes them with their order. */
@Injectable()
export class OpenOrderKeyRepository {
  private readonly lookups: Batcher<Wanted, string | undefined>;

  constructor(database: Database) {
    this.lookups = new Batcher(async (wanted) => {
      const rows = await database.prepared<{ id: string | null }>(FIRST_HOLDERS, [JSON.stringify(wanted)]);
      return rows.map(({ id }) => id ?? undefined);
    });
  }

  /** The oldest other order that has this key. Those who ask at the same time share a statement. */
  firstHolder(key: string, except: string): Promise<string | undefined> {
    return this.lookups.add({ key, except });
  }
}
