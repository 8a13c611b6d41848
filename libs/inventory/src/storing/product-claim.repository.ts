import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { Order } from '#model';
import type { Queryable, Transaction } from '#platform';
import { ProductClaimEntity } from './product-claim.entity.js';

const REPLACE = `
  WITH dropped AS (DELETE FROM product_claim WHERE order_id = $3 AND product_id <> ALL($2))
  INSERT INTO product_claim (provider, product_id, order_id) SELECT $1, unnest($2::text[]), $3 ON CONFLICT DO NOTHING`;

@Injectable()
export class ProductClaimRepository {
  /** Makes these the order's only claims. */
  async replace(transaction: Transaction, { id, provider }: Order, productIds: readonly string[]): Promise<void> {
    await transaction.query(REPLACE, [provider, productIds, id]);
  }

  /** The oldest order's first. */
  find({ manager }: Queryable, provider: string, productIds: readonly string[]): Promise<ProductClaimEntity[]> {
    const where = { provider, productId: Any(productIds) };
    return manager.find(ProductClaimEntity, { where, order: { orderId: 'ASC', productId: 'ASC' } });
  }
}
