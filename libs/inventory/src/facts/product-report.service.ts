import { Injectable } from '@nestjs/common';
import type { ProductReport } from '#model';
import type { Transaction } from '#platform';
import { namesIn } from '../lines/fact.js';
import { linesIn, namesOf } from '../lines/installed-product.js';
import { LineAttentionService } from '../storing/line-attention.service.js';
import { LineStore } from '../storing/line.store.js';
import { ProductClaimRepository } from '../storing/product-claim.repository.js';
import { inventoryFact, withNotification } from './inventory-fact.js';

/** Takes in what a provider's inventory notifies. */
@Injectable()
export class ProductReportService {
  constructor(
    private readonly store: LineStore,
    private readonly claims: ProductClaimRepository,
    private readonly attention: LineAttentionService,
  ) {}

  /** `at` is when the provider said it. Says whether the product is on a line whose customer has been erased. */
  async record(
    transaction: Transaction,
    provider: string,
    report: ProductReport,
    { at, receivedAt }: { at: number; receivedAt: number },
  ): Promise<{ isErased: boolean }> {
    const notified = inventoryFact(report, at, receivedAt);
    const held = await this.store.lock(transaction, provider, { names: namesIn(notified) });
    const earlier = held.facts.find(({ id }) => id === notified.id);
    const revised = await this.store.save(transaction, provider, held, [withNotification(earlier, notified)]);
    for (const line of revised?.mismatched ?? []) {
      // The inventory may show an open order's change before the order completes. The line is judged again then.
      const open = await this.claims.find(transaction, provider, line.products.flatMap(namesOf));
      if (open.length === 0) await this.attention.offerDiffers(transaction, provider, line);
    }
    const line = linesIn((revised ?? held).products).find(({ products }) =>
      products.some(({ id }) => id === report.id),
    );
    return { isErased: line?.root.erased ?? false };
  }
}
