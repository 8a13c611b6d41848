import { Injectable } from '@nestjs/common';
import { Batcher, columnsOf, Database, type Queryable, type Transaction } from '#platform';
import { CircuitEntity } from './circuit.entity.js';
import type { Circuit, Lane } from './circuit.js';

/** The entity, with its times in milliseconds. */
export type StoredCircuit = Circuit & Pick<CircuitEntity, 'provider' | 'lane'>;

const millis = (column: string): string => `round(extract(epoch FROM ${column}) * 1000)::float8`;
const time = (parameter: string): string => `to_timestamp(${parameter}::float8 / 1000)`;

const COLUMNS = `${columnsOf(CircuitEntity, 'provider', 'lane', 'failures', 'failing', 'general', 'trials', 'problem')},
  ${millis('failed_at')} AS "failedAt",
  ${millis('served_at')} AS "servedAt", ${millis('open_until')} AS "openUntil"`;

const IS_TROUBLED = `(failures > 0 OR failed_at >= coalesce(served_at, '-infinity'))`;
const HEALTH = `
  SELECT ARRAY(SELECT provider FROM provider_state WHERE paused_by IS NOT NULL) AS paused,
    (SELECT json_agg(c) FROM (SELECT ${COLUMNS} FROM provider_circuit WHERE ${IS_TROUBLED} OR open_until IS NOT NULL) c) AS circuits`;

/** All that can hold a request back. */
interface Health {
  paused: boolean;
  troubled: StoredCircuit[];
}

/** The providers' circuits, which all workers share. */
@Injectable()
export class CircuitRepository {
  private readonly healthReads = new Batcher<string, Health>((providers) => this.readHealth(providers));

  private wasTroubled = new Set<string>();

  constructor(private readonly database: Database) {}

  all(): Promise<StoredCircuit[]> {
    return this.database.query(`SELECT ${COLUMNS} FROM provider_circuit`);
  }

  /** Those with a failure that no later request has followed by getting through. */
  troubled(provider: string, db: Queryable = this.database): Promise<StoredCircuit[]> {
    return db.prepared(`SELECT ${COLUMNS} FROM provider_circuit WHERE provider = $1 AND ${IS_TROUBLED}`, [provider]);
  }

  /** Open ones whose wait is over. */
  halfOpen(): Promise<StoredCircuit[]> {
    return this.database.query(`SELECT ${COLUMNS} FROM provider_circuit WHERE open_until < now()`);
  }

  /** Changes to a provider's circuits take turns, and with them those to its attention item. */
  withLock<T>(provider: string, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.database.transaction(async (transaction) => {
      // Every worker comes through here, so one that freezes must be thrown out soon.
      await transaction.prepared(
        `SELECT set_config('idle_in_transaction_session_timeout', '3s', true), pg_advisory_xact_lock(hashtext('circuit ' || $1))`,
        [provider],
      );
      return work(transaction);
    });
  }

  async read(db: Queryable, provider: string, lane: Lane): Promise<Circuit> {
    const [held] = await db.prepared<Circuit>(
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

  async write(db: Queryable, provider: string, lane: Lane, circuit: Circuit): Promise<void> {
    const { failures, failing, general, trials, problem, failedAt, openUntil } = circuit;
    this.wasTroubled.add(provider);
    await db.prepared(
      `INSERT INTO provider_circuit (provider, lane, failures, failing, general, trials, problem, failed_at, open_until)
       VALUES ($1, $2, $3, $4, $5, $6, $7, ${time('$8')}, ${time('$9')})
       ON CONFLICT (provider, lane) DO UPDATE SET failures = $3, failing = $4, general = $5, trials = $6, problem = $7,
         failed_at = excluded.failed_at, open_until = excluded.open_until`,
      [provider, lane, failures, failing, general, trials, problem, failedAt, openUntil],
    );
  }

  async close(db: Queryable, provider: string, lane: Lane, servedAt: number | null): Promise<void> {
    await db.prepared(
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
    await this.database.manager.update(CircuitEntity, { provider }, { openUntil: null, trials: 0 });
  }

  /** As of now. It is asked before every request, so those who ask together share a statement. */
  health(provider: string): Promise<Health> {
    return this.healthReads.add(provider);
  }

  /** Whether the provider had a troubled circuit when this process last read the health or counted a failure. */
  hadTrouble(provider: string): boolean {
    return this.wasTroubled.has(provider);
  }

  private async readHealth(providers: readonly string[]): Promise<Health[]> {
    const [all] = await this.database.prepared<{ paused: string[]; circuits: StoredCircuit[] | null }>(HEALTH, []);
    this.wasTroubled = new Set(all?.circuits?.map(({ provider }) => provider));
    return providers.map((id) => ({
      paused: all?.paused.includes(id) ?? false,
      troubled: all?.circuits?.filter(({ provider }) => provider === id) ?? [],
    }));
  }
}
