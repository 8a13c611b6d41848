import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import type { Order } from '#model';
import { EraseOrder, telling, type Traces } from '#orders';
import type { Transaction } from '#platform';
import { productKey } from './awaited-keys.js';

// The last part reads bodies, but only of the few notifications that are tied to nothing. One that has not been
// processed yet finds its order erased, and goes the same way then.
const ERASE = `
  DELETE FROM notification WHERE id IN (
    SELECT id FROM notification WHERE order_id = $1
    UNION SELECT id FROM notification WHERE awaits && $2::text[] AND order_id IS NULL
    UNION SELECT id FROM notification
      WHERE provider = $3 AND order_id IS NULL AND body IS NOT NULL AND status <> 'received' AND (status <> 'applied' OR awaits IS NULL)
        AND EXISTS (SELECT FROM unnest($4::bytea[]) AS trace WHERE position(trace IN body) > 0))
  RETURNING attention_id`;

/** A shorter id could be part of another by chance, so it counts only as a whole JSON value. */
const SHORTEST_BARE_ID = 9;

/** Erases a deleted order's notifications, also those that were never matched to it or could not be read. */
@Injectable()
export class NotificationEraser {
  constructor(
    private readonly attention: AttentionDesk,
    eraser: EraseOrder,
  ) {
    eraser.onErase((transaction, order, traces) => this.erase(transaction, order, traces));
  }

  private async erase(transaction: Transaction, { id, provider }: Order, traces: Traces): Promise<void> {
    const ids = [...traces.ids, ...telling(traces.products)].flatMap((each) =>
      each.length >= SHORTEST_BARE_ID ? each : [`"${each}"`, `:${each},`, `:${each}}`],
    );
    const spellings = [...ids, ...traces.personal].flatMap((text) => [
      Buffer.from(text),
      Buffer.from(text, 'utf16le'),
      Buffer.from(text, 'latin1'),
      Buffer.from(text.replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`)),
    ]);
    const erased = await transaction.query<{ attention_id: string | null }>(ERASE, [
      id,
      traces.products.map((productId) => productKey(provider, productId)),
      provider,
      [...new Map(spellings.map((bytes) => [bytes.toString('hex'), bytes])).values()],
    ]);
    await this.attention.erase(
      transaction,
      erased.flatMap(({ attention_id: itemId }) => itemId ?? []),
    );
  }
}
