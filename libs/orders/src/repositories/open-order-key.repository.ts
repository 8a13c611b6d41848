import { Injectable } from '@nestjs/common';
import { LINE_SITES } from '#inventory';
import { Batcher, Database } from '#platform';

interface Wanted {
  key: string;
  /** The id of the order being checked, which must not match itself. */
  except: string;
  /** For an address, its key among the live lines. */
  site?: string;
}

export interface Holders {
  /** The oldest open order that has the key. */
  orderId: string | null;
  /** A live line at the address. */
  line: { provider: string; productId: string } | null;
}

const FIRST_HOLDERS = `
  SELECT (
    SELECT order_id FROM open_order_key WHERE key = wanted.key COLLATE "C" AND order_id <> wanted.except ORDER BY order_id LIMIT 1
  ) AS "orderId", (
    SELECT json_build_object('provider', provider, 'productId', product_id) FROM ${LINE_SITES} sites
    WHERE site = wanted.site COLLATE "C" ORDER BY provider, product_id LIMIT 1
  ) AS line
  FROM json_to_recordset($1::json) AS wanted (key text, "except" text, site text)`;

/**
 * Finds open orders by their `OpenKey`s (an `externalId` or a new line's address), for the warning about similar
 * orders. `OrderRepository` writes the keys with their order.
 */
@Injectable()
export class OpenOrderKeyRepository {
  private readonly lookups: Batcher<Wanted, Holders>;

  constructor(database: Database) {
    this.lookups = new Batcher((wanted) => database.prepared<Holders>(FIRST_HOLDERS, [JSON.stringify(wanted)]));
  }

  /** Concurrent calls share one query. */
  firstHolders(wanted: Wanted): Promise<Holders> {
    return this.lookups.add(wanted);
  }
}
