import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { compareText, LOCAL_COMMANDS, type Command } from '#model';
import { crashKey } from '#orders';
import { Clock, Database, messageOf } from '#platform';
import { Breaker } from './breaker.js';
import { LANES, type Lane } from './circuit.js';

export interface CommandRow {
  orderId: string;
  kind: Command['kind'];
  dueAt: Date;
  trace: string | null;
}

const COLUMNS = 'order_id AS "orderId", kind, due_at AS "dueAt", trace';
const DUE = `SELECT ${COLUMNS} FROM command WHERE provider = $1 AND due_at <= $2 AND kind = ANY($3)`;
const OLDEST = `${DUE} ORDER BY due_at LIMIT $4`;
const NEWEST_UNTRIED = `${DUE} ORDER BY order_id = ANY($4), order_id DESC LIMIT 1`;
const DEADLINES = `
  SELECT order_id AS "orderId", 'watch' AS kind, deadline_at AS "dueAt", trace FROM command
  WHERE provider = $1 AND deadline_at <= $2 ORDER BY deadline_at LIMIT $3`;

/** From a second, doubling to about an hour. */
const AFTER_CRASH = `now() + make_interval(secs => 2 ^ least(crashes, 12))`;
const POSTPONE = `
  UPDATE command SET crashes = crashes + 1, due_at = greatest(due_at, ${AFTER_CRASH}),
    deadline_at = CASE WHEN deadline_at IS NOT NULL THEN greatest(deadline_at, ${AFTER_CRASH}) END
  WHERE order_id = $1 RETURNING 1`;

/** The stored commands, as the sweeper sees them. */
@Injectable()
export class CommandTable {
  constructor(
    private readonly database: Database,
    private readonly breaker: Breaker,
    private readonly attention: AttentionDesk,
    private readonly clock: Clock,
  ) {}

  /** What is due and may run, oldest order first. */
  async due(provider: string, limit: number): Promise<CommandRow[]> {
    const now = this.clock.date();
    const rows = [
      ...(await this.database.query<CommandRow>(OLDEST, [provider, now, LOCAL_COMMANDS, limit])),
      ...(await this.database.query<CommandRow>(DEADLINES, [provider, now, limit])),
      ...(await this.dueIn(provider, 'write', limit)),
      ...(await this.dueIn(provider, 'read', limit)),
    ];
    return rows.sort((a, b) => compareText(a.orderId, b.orderId));
  }

  /** A job has failed in our own code. It backs off without the order being read, since that may be what fails. */
  postpone(provider: string, orderId: string, kind: Command['kind'], error: unknown): Promise<void> {
    return this.database.transaction(async (transaction) => {
      if ((await transaction.query(POSTPONE, [orderId])).length === 0) return;
      const message =
        `The gateway fails on this order's "${kind}" step: ${messageOf(error).slice(0, 200)}. It tries again at growing ` +
        'intervals, and its log has the details. Report the fault, and deal with the provider directly meanwhile.';
      await this.attention.raise(transaction, {
        key: crashKey(orderId),
        kind: 'processingFailed',
        provider,
        orderId,
        message,
      });
    });
  }

  private async dueIn(provider: string, lane: Lane, limit: number): Promise<CommandRow[]> {
    const gate = await this.breaker.gate(provider, lane);
    if (gate.lets === 'none') return [];
    const kinds = Object.entries(LANES).flatMap(([kind, its]) => (its === lane ? kind : []));
    const due = [provider, this.clock.date(), kinds];
    if (gate.lets !== 'one') return this.database.query(OLDEST, [...due, limit]);
    // An order that fails a trial backs off, so the next goes to another. Where the failures may come from a whole
    // batch of bad orders, every other trial goes to the far end of the queue.
    const { general, failures, failing } = gate.circuit;
    return general || failures % 2 === 0
      ? this.database.query(OLDEST, [...due, 1])
      : this.database.query(NEWEST_UNTRIED, [...due, failing]);
  }
}
