import { Injectable } from '@nestjs/common';
import { LineCorrectionService } from '#inventory';
import type { JsonObject, Progress } from '#model';
import { Database } from '#platform';
import { OrderRepository } from '../repositories/order.repository.js';
import { asksForFollowUp } from '../storing/follow-up.service.js';
import { OrderStore } from '../storing/order.store.js';

/** The `followUpId` of an order whose line a person has recorded as ended, so that nothing is left to activate. */
const LINE_ENDED = 'lineEnded';

/** Corrects our record of a line, and then ends or reopens the `followUpOrder` question of the order that built it. */
@Injectable()
export class CorrectedLineService {
  constructor(
    private readonly corrections: LineCorrectionService,
    private readonly store: OrderStore,
    private readonly orders: OrderRepository,
    private readonly database: Database,
  ) {}

  /** Each order has a transaction of its own, because orders are locked before lines. Repeating the patch catches up on one that failed. */
  async correct(...patch: Parameters<LineCorrectionService['correct']>): Promise<JsonObject> {
    const product = await this.corrections.correct(...patch);
    if (product.parentId !== undefined) return product;
    const orderId = product.status === 'terminated' ? LINE_ENDED : undefined;
    const isAffected = (progress: Progress): boolean =>
      orderId ? asksForFollowUp(progress) : progress.followUpId === LINE_ENDED;
    for (const { id, provider, progress } of await this.orders.findRelated(this.database, [String(product.id)], [])) {
      if (provider === product.provider && isAffected(progress))
        await this.store.change(id, () => ({ updates: [{ type: 'followedUp', orderId }] }));
    }
    return product;
  }
}
