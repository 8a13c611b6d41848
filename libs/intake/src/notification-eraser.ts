import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { decodeAnyway } from '#input';
import type { Order } from '#model';
import { EraseOrder, mentions, type Traces } from '#orders';
import type { Sql } from '#platform';
import { productKey } from './awaited-keys.js';

/** Those that are tied to no order or product. One that has not been processed yet will find its order erased. */
const LOOSE = `
  SELECT id, body, content_type FROM notification
  WHERE provider = $1 AND id > $2 AND order_id IS NULL AND body IS NOT NULL
    AND status <> 'received' AND (status <> 'applied' OR awaits IS NULL)
  ORDER BY id LIMIT 200`;

const ERASE = `
  DELETE FROM notification WHERE order_id = $1 OR (awaits && $2::text[] AND order_id IS NULL) OR id = ANY($3)
  RETURNING attention_id`;

/** Erases a deleted order's notifications, also those that were never matched to it or could not be read. */
@Injectable()
export class NotificationEraser {
  constructor(
    private readonly attention: AttentionDesk,
    eraser: EraseOrder,
  ) {
    eraser.onErase((transaction, order, traces) => this.erase(transaction, order, traces));
  }

  private async erase(sql: Sql, { id, provider }: Order, traces: Traces): Promise<void> {
    const products = traces.products.map((productId) => productKey(provider, productId));
    const loose = await looseMentions(sql, provider, traces);
    const erased = await sql.query<{ attention_id: string | null }>(ERASE, [id, products, loose]);
    await this.attention.erase(
      sql,
      erased.flatMap(({ attention_id: itemId }) => itemId ?? []),
    );
  }
}

async function looseMentions(sql: Sql, provider: string, traces: Traces): Promise<string[]> {
  const found: string[] = [];
  for (let after: string | undefined = ''; after !== undefined;) {
    const rows: { id: string; body: Buffer; content_type: string | null }[] = await sql.query(LOOSE, [provider, after]);
    for (const { id, body, content_type: type } of rows)
      if (mentions(decodeAnyway(body, type ?? undefined), traces)) found.push(id);
    after = rows.at(-1)?.id;
  }
  return found;
}
