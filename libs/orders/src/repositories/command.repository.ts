import { Injectable } from '@nestjs/common';
import { Any, LessThan, LessThanOrEqual } from 'typeorm';
import type { Command } from '#model';
import { columnsOf, Database, LATEST_MOVE, type RowOf, type Transaction } from '#platform';
import { CommandEntity } from '../entities/command.entity.js';

const COLUMNS = columnsOf(CommandEntity, 'orderId', 'kind', 'dueAt', 'trace');
export type CommandRow = RowOf<typeof COLUMNS>;

const DUE = `SELECT ${COLUMNS} FROM command WHERE provider = $1 AND due_at <= $2 AND kind = ANY($3)`;
const OLDEST = `${DUE} ORDER BY due_at LIMIT $4`;
const NEWEST_UNTRIED = `${DUE} ORDER BY order_id = ANY($4), order_id DESC LIMIT 1`;
const DEADLINES = `
  SELECT order_id AS "orderId", 'watch' AS kind, deadline_at AS "dueAt", trace FROM command
  WHERE provider = $1 AND deadline_at <= $2 ORDER BY deadline_at LIMIT $3`;

/**
 * The time of the retry after a crash. The delay starts at a second, and doubles with each crash up to about an hour.
 */
const AFTER_CRASH = `now() + make_interval(secs => 2 ^ least(crashes, 12))`;
const POSTPONE = `
  UPDATE command SET crashes = crashes + 1, due_at = greatest(due_at, ${AFTER_CRASH}),
    deadline_at = CASE WHEN deadline_at IS NOT NULL THEN greatest(deadline_at, ${AFTER_CRASH}) END
  WHERE order_id = $1 RETURNING 1`;

/**
 * The providers that have an unfinished order or task. The recursion is a loose index scan: it jumps from one provider
 * to the next, where `DISTINCT` would read every command.
 */
const PROVIDERS_IN_USE = `
  WITH RECURSIVE named AS (
    (SELECT provider FROM command ORDER BY provider LIMIT 1)
    UNION ALL
    SELECT (SELECT provider FROM command WHERE provider > named.provider ORDER BY provider LIMIT 1) FROM named WHERE provider IS NOT NULL
  )
  SELECT provider FROM named WHERE provider IS NOT NULL`;

const OVERDUE = `
  SELECT provider FROM unnest($1::text[]) AS p (provider)
  WHERE (SELECT min(due_at) FROM command WHERE command.provider = p.provider) < now() - $2::interval`;

const MAKE_DUE_FROM = `
  UPDATE command SET due_at = $1 WHERE order_id IN (SELECT order_id FROM command WHERE due_at < $1 FOR UPDATE SKIP LOCKED)`;

export type SendBacklog = Pick<CommandEntity, 'provider'> & { queued: number; oldest: Date };

/** The commands of these kinds that are due for a provider at `now`. */
export interface DueFilter {
  provider: string;
  now: Date;
  kinds: readonly Command['kind'][];
}

/**
 * Finds the commands that are due. It never inserts or deletes one: `OrderRepository` does that when it writes the
 * order.
 */
@Injectable()
export class CommandRepository {
  constructor(private readonly database: Database) {}

  findOldest({ provider, now, kinds }: DueFilter, limit: number): Promise<CommandRow[]> {
    return this.database.query(OLDEST, [provider, now, kinds, limit]);
  }

  /**
   * Picks a command for the circuit breaker's next trial: the due command of the newest order, as a list of at most
   * one. The orders in `tried`, which have already failed, are picked only if no other has a due command.
   */
  findNewest({ provider, now, kinds }: DueFilter, tried: readonly string[]): Promise<CommandRow[]> {
    return this.database.query(NEWEST_UNTRIED, [provider, now, kinds, tried]);
  }

  /** The deadlines that have passed, each returned as a `watch` command. */
  findPassedDeadlines(provider: string, now: Date, limit: number): Promise<CommandRow[]> {
    return this.database.query(DEADLINES, [provider, now, limit]);
  }

  /** Whether a command of these kinds is due for the provider, or is scheduled at any time for one of `orderIds`. */
  anyWaiting({ provider, now, kinds }: DueFilter, orderIds: readonly string[]): Promise<boolean> {
    const kind = Any(kinds);
    return this.database.manager.existsBy(CommandEntity, [
      { kind, provider, dueAt: LessThan(now) },
      { kind, orderId: Any(orderIds) },
    ]);
  }

  /** Whether a worker has claimed a send to this provider. While a claim lasts, the order's command is `expire`. */
  anyClaimed(provider: string): Promise<boolean> {
    return this.database.manager.existsBy(CommandEntity, { provider, kind: 'expire' });
  }

  /** Whether the order has a request that is out or still to leave, or other work that is due. */
  isBusy(orderId: string, now: Date): Promise<boolean> {
    return this.database.manager.existsBy(CommandEntity, [
      { orderId, kind: Any(['send', 'expire']) },
      { orderId, dueAt: LessThanOrEqual(now) },
    ]);
  }

  sendBacklogs(): Promise<SendBacklog[]> {
    return this.database.query(
      `SELECT provider, count(*)::int AS queued, min(due_at) AS oldest FROM command WHERE kind = 'send' GROUP BY provider`,
    );
  }

  async providersInUse(): Promise<string[]> {
    return (await this.database.query<Pick<CommandEntity, 'provider'>>(PROVIDERS_IN_USE)).map(
      ({ provider }) => provider,
    );
  }

  /** Which of `providers` have a command that has been due for longer than `interval`. */
  async providersOverdue(providers: readonly string[], interval: string): Promise<string[]> {
    return (await this.database.query<Pick<CommandEntity, 'provider'>>(OVERDUE, [providers, interval])).map(
      ({ provider }) => provider,
    );
  }

  /** The orders with work to do that have yet to be recovered from the latest move of the database. */
  async findIdsFromBeforeMove(): Promise<string[]> {
    const rows = await this.database.query<{ id: string }>(
      `SELECT order_id AS id FROM command WHERE move < ${LATEST_MOVE}`,
    );
    return rows.map(({ id }) => id);
  }

  /** After a restore, the time since the backup must not count as time for which work was stuck. */
  async makeDueFrom(time: Date): Promise<void> {
    await this.database.query(MAKE_DUE_FROM, [time]);
  }

  /** Backs off after a crashed job. False if the order has no command. */
  async postpone(transaction: Transaction, orderId: string): Promise<boolean> {
    return (await transaction.query(POSTPONE, [orderId])).length > 0;
  }
}
