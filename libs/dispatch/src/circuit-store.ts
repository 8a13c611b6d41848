import { Injectable } from '@nestjs/common';
import { Database, type Sql, type Transaction } from '#platform';
import type { Circuit, Lane } from './circuit.js';

export type StoredCircuit = Circuit & { provider: string; lane: Lane };

const millis = (column: string): string => `round(extract(epoch FROM ${column}) * 1000)::float8`;
const time = (parameter: string): string => `to_timestamp(${parameter}::float8 / 1000)`;

const COLUMNS = `provider, lane, failures, failing, general, trials, problem, ${millis('failed_at')} AS "failedAt",
  ${millis('served_at')} AS "servedAt", ${millis('open_until')} AS "openUntil"`;

/** Each lane's commands, counting those that are on their way back to it. */
const WAITING = `(c.lane = 'write' AND kind IN ('send', 'expire', 'reconcile') OR c.lane = 'read' AND kind IN ('reconcile', 'poll'))`;

/** The providers' circuits, which all workers share. */
@Injectable()
export class CircuitStore {
  constructor(private readonly database: Database) {}

  all(): Promise<StoredCircuit[]> {
    return this.database.query(`SELECT ${COLUMNS} FROM provider_circuit`);
  }

  /** Those with a failure that no later request has followed by getting through. */
  troubled(provider: string, sql: Sql = this.database): Promise<StoredCircuit[]> {
    return sql.prepared(
      `SELECT ${COLUMNS} FROM provider_circuit
       WHERE provider = $1 AND (failures > 0 OR failed_at >= coalesce(served_at, '-infinity'))`,
      [provider],
    );
  }

  /** Open ones that nothing will ever try, because their orders were settled in some other way and no other waits. */
  idle(): Promise<StoredCircuit[]> {
    return this.database.query(
      `SELECT ${COLUMNS} FROM provider_circuit c WHERE open_until < now()
         AND NOT EXISTS (SELECT FROM command WHERE order_id = ANY(c.failing) AND ${WAITING})
         AND NOT EXISTS (SELECT FROM command WHERE provider = c.provider COLLATE "C" AND due_at <= now() AND ${WAITING})`,
    );
  }

  /** Changes to a provider's circuits take turns, and with them those to its attention item. */
  change<T>(provider: string, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.database.transaction(async (transaction) => {
      // Every worker comes through here, so one that freezes must be thrown out soon.
      await transaction.prepared(
        `SELECT set_config('idle_in_transaction_session_timeout', '3s', true), pg_advisory_xact_lock(hashtext('circuit ' || $1))`,
        [provider],
      );
      return work(transaction);
    });
  }

  async read(sql: Sql, provider: string, lane: Lane): Promise<Circuit> {
    const [held] = await sql.prepared<Circuit>(
      `SELECT ${COLUMNS} FROM provider_circuit WHERE provider = $1 AND lane = $2`,
      [provider, lane],
    );
    return (
      held ?? {
        failures: 0,
        failing: [],
        general: false,
        trials: 0,
        problem: null,
        failedAt: null,
        servedAt: null,
        openUntil: null,
      }
    );
  }

  async write(sql: Sql, provider: string, lane: Lane, circuit: Circuit): Promise<void> {
    const { failures, failing, general, trials, problem, failedAt, openUntil } = circuit;
    await sql.prepared(
      `INSERT INTO provider_circuit (provider, lane, failures, failing, general, trials, problem, failed_at, open_until)
       VALUES ($1, $2, $3, $4, $5, $6, $7, ${time('$8')}, ${time('$9')})
       ON CONFLICT (provider, lane) DO UPDATE SET failures = $3, failing = $4, general = $5, trials = $6, problem = $7,
         failed_at = excluded.failed_at, open_until = excluded.open_until`,
      [provider, lane, failures, failing, general, trials, problem, failedAt, openUntil],
    );
  }

  async close(sql: Sql, provider: string, lane: Lane, servedAt: number | null): Promise<void> {
    await sql.prepared(
      `UPDATE provider_circuit SET failures = 0, failing = '{}', trials = 0, problem = NULL, open_until = NULL,
         served_at = greatest(served_at, ${time('$3')}) WHERE provider = $1 AND lane = $2`,
      [provider, lane, servedAt],
    );
  }

  /** Sets the end of the wait if it is still `from`, and says whether it was. */
  async moveWait(provider: string, lane: Lane, from: number, to: number): Promise<boolean> {
    const moved = await this.database.prepared(
      `UPDATE provider_circuit SET open_until = ${time('$4')}
       WHERE provider = $1 AND lane = $2 AND ${millis('open_until')} = $3 RETURNING 1`,
      [provider, lane, from, to],
    );
    return moved.length > 0;
  }

  async endWaits(provider: string): Promise<void> {
    await this.database.query('UPDATE provider_circuit SET open_until = NULL, trials = 0 WHERE provider = $1', [
      provider,
    ]);
  }

  async gate(provider: string, lane: Lane): Promise<{ paused: boolean; circuit?: Circuit }> {
    const [row] = await this.database.prepared<{ paused: boolean; circuit: Circuit | null }>(
      `SELECT EXISTS (SELECT FROM provider_state WHERE provider = $1 AND paused_by IS NOT NULL) AS paused,
         (SELECT to_json(c) FROM (SELECT ${COLUMNS} FROM provider_circuit WHERE provider = $1 AND lane = $2 AND open_until IS NOT NULL) c) AS circuit`,
      [provider, lane],
    );
    return { paused: row?.paused ?? false, circuit: row?.circuit ?? undefined };
  }
}
