import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { Order } from '#model';
import { columnsOf, type RowOf, type Transaction } from '#platform';
import { ProductClaimEntity } from '../entities/product-claim.entity.js';

const COLUMNS = columnsOf(ProductClaimEntity, 'productId', 'orderId');

// The `DO UPDATE` changes nothing. It is there so that `RETURNING` also includes the claims that already exist, each
// with the order that holds it. `DO NOTHING` would leave those rows out.
const CLAIM = `
  INSERT INTO product_claim SELECT $1, unnest($2::text[]), $3
  ON CONFLICT (provider, product_id) DO UPDATE SET provider = $1 RETURNING ${COLUMNS}`;

@Injectable()
export class ProductClaimRepository {
  /** Claims the products that are free. Returns each product with the order that now holds it. */
  claim(
    transaction: Transaction,
    { id, provider }: Order,
    productIds: readonly string[],
  ): Promise<RowOf<typeof COLUMNS>[]> {
    return transaction.query(CLAIM, [provider, productIds, id]);
  }

  /** As `claim`, but takes no lock on another order's claim, and does not say who holds it. */
  async claimFree(
    { manager }: Transaction,
    { id: orderId, provider }: Order,
    productIds: readonly string[],
  ): Promise<void> {
    if (productIds.length === 0) return;
    const claims = productIds.map((productId) => ({ provider, productId, orderId }));
    await manager.createQueryBuilder().insert().into(ProductClaimEntity).values(claims).orIgnore().execute();
  }

  async findHolder(
    { manager }: Transaction,
    provider: string,
    productIds: readonly string[],
  ): Promise<string | undefined> {
    return (await manager.findOneBy(ProductClaimEntity, { provider, productId: Any(productIds) }))?.orderId;
  }

  async release({ manager }: Transaction, orderId: string): Promise<void> {
    await manager.delete(ProductClaimEntity, { orderId });
  }
}
