import { Injectable } from '@nestjs/common';
import { Any, Not } from 'typeorm';
import { Database, type Transaction } from '#platform';
import { AssumptionAnswerEntity } from './assumption-answer.entity.js';
import { AssumptionFindingEntity } from './assumption-finding.entity.js';

export type NewFinding = Pick<AssumptionFindingEntity, 'provider' | 'setup' | 'assumption' | 'holds'> & Evidence;

/** Where a finding can be seen. */
export interface Evidence {
  orderId?: string;
  notificationId?: string;
}

// A message that is about no order does not displace one that is.
const SAVE_FINDING = `
  INSERT INTO assumption_finding AS held (provider, setup, assumption, holds, last_seen, order_id, notification_id)
  VALUES ($1, $2, $3, $4, now(), $5, $6)
  ON CONFLICT (provider, setup, assumption, holds) DO UPDATE SET last_seen = now(),
    order_id = coalesce(excluded.order_id, held.order_id), notification_id = excluded.notification_id`;

@Injectable()
export class AssumptionRepository {
  constructor(private readonly database: Database) {}

  async saveFinding({ provider, setup, assumption, holds, orderId, notificationId }: NewFinding): Promise<void> {
    await this.database.query(SAVE_FINDING, [provider, setup, assumption, holds, orderId, notificationId]);
  }

  findFindings(provider: string, setup: string): Promise<AssumptionFindingEntity[]> {
    return this.database.manager.findBy(AssumptionFindingEntity, { provider, setup });
  }

  async deleteOtherSetups(provider: string, setup: string): Promise<void> {
    await this.database.manager.delete(AssumptionFindingEntity, { provider, setup: Not(setup) });
  }

  async saveAnswer(answer: AssumptionAnswerEntity): Promise<void> {
    await this.database.manager.upsert(AssumptionAnswerEntity, answer, ['provider', 'assumption']);
  }

  findAnswers(provider: string): Promise<AssumptionAnswerEntity[]> {
    return this.database.manager.findBy(AssumptionAnswerEntity, { provider });
  }

  /** The findings stay, without the orders that showed them. */
  async eraseOrders({ manager }: Transaction, provider: string, orderIds: readonly string[]): Promise<void> {
    await manager.update(
      AssumptionFindingEntity,
      { provider, orderId: Any(orderIds) },
      { orderId: null, notificationId: null },
    );
  }
}
