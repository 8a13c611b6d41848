import { Injectable } from '@nestjs/common';
import { columnsOf, Database, type RowOf, type Transaction } from '#platform';
import { SubscriptionEntity, type HubApi } from './subscription.entity.js';

type NewSubscription = Pick<
  SubscriptionEntity,
  'id' | 'api' | 'callback' | 'eventTypes' | 'providers' | 'states' | 'secret' | 'createdBy'
> & { query?: string };

const COLUMNS = columnsOf(
  SubscriptionEntity,
  'id',
  'api',
  'callback',
  'secret',
  'oldSecret',
  'rotatedAt',
  'failures',
  'problem',
);
const SERVED = `${COLUMNS}, coalesce(paused_until > now(), false) AS "isPaused"`;
/** What delivering needs to know of a subscription. */
export type Subscriber = RowOf<typeof COLUMNS> & { isPaused: boolean };

const KEEP_BUSY = `UPDATE subscription SET busy_until = now() + make_interval(secs => $2) WHERE id = $1 RETURNING ${SERVED}`;

const CLAIM = `
  UPDATE subscription SET busy_until = now() + make_interval(secs => $1)
  WHERE id IN (
    SELECT id FROM subscription s WHERE coalesce(greatest(busy_until, paused_until) <= now(), true)
      AND EXISTS (SELECT FROM delivery WHERE subscription_id = s.id AND status = 'pending' AND due_at <= now())
    FOR UPDATE SKIP LOCKED)
  RETURNING ${SERVED}`;

const RECORD_HEALTH = `
  UPDATE subscription SET failures = $2, paused_until = greatest(paused_until, now() + make_interval(secs => $4)),
    problem = coalesce($3, (SELECT problem FROM delivery WHERE subscription_id = $1 AND status = 'pending' AND attempts > 0 LIMIT 1))
  WHERE id = $1 RETURNING problem`;

@Injectable()
export class SubscriptionRepository {
  constructor(private readonly database: Database) {}

  async insert(subscription: NewSubscription): Promise<void> {
    await this.database.manager.insert(SubscriptionEntity, { ...subscription, isOwned: true });
  }

  find(id: string): Promise<SubscriptionEntity | null> {
    return this.database.manager.findOneBy(SubscriptionEntity, { id });
  }

  /** Oldest first. */
  findAll(api: HubApi): Promise<SubscriptionEntity[]> {
    return this.database.manager.find(SubscriptionEntity, { where: { api }, order: { id: 'ASC' } });
  }

  async rotateSecret(id: string, secret: string): Promise<void> {
    await this.database.manager.update(
      SubscriptionEntity,
      { id },
      { oldSecret: () => 'secret', secret, rotatedAt: () => 'now()' },
    );
  }

  /** False if there is no such subscription. */
  async delete({ manager }: Transaction, id: string): Promise<boolean> {
    return Boolean((await manager.delete(SubscriptionEntity, { id })).affected);
  }

  /** Ends its pause too. False if there is no such subscription. */
  async resetFailures({ manager }: Transaction, id: string): Promise<boolean> {
    return Boolean((await manager.update(SubscriptionEntity, { id }, { failures: 0, pausedUntil: null })).affected);
  }

  /** Returns what is still wrong: `problem`, or else that of a delivery which waits to be tried again. */
  async recordHealth(
    transaction: Transaction,
    id: string,
    { failures, problem, pauseMs }: { failures: number; problem?: string; pauseMs: number },
  ): Promise<string | undefined> {
    const values = [id, failures, problem, pauseMs / 1000];
    const [row] = await transaction.query<Pick<SubscriptionEntity, 'problem'>>(RECORD_HEALTH, values);
    return row?.problem ?? undefined;
  }

  /** Takes a lease on each subscription that has a delivery due and no worker. */
  claimDue(leaseMs: number): Promise<Subscriber[]> {
    return this.database.prepared(CLAIM, [leaseMs / 1000]);
  }

  /** Returns it as it now is, unless it has been removed. */
  async keepBusy(id: string, ms: number): Promise<Subscriber | undefined> {
    return (await this.database.prepared<Subscriber>(KEEP_BUSY, [id, ms / 1000]))[0];
  }
}
