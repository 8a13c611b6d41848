import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { AttentionService, attentionStatement } from '#attention';
import { Conflict, isOpenTask, isRestored, NotFound, wasOnlyQueuedAt, type Order } from '#model';
import { Database, InstallationRepository, Logger, ShutdownService } from '#platform';
import { CommandRepository } from '../repositories/command.repository.js';
import { OrderRepository } from '../repositories/order.repository.js';
import { decision } from '../storing/decisions.js';
import { OrderStore } from '../storing/order.store.js';
import type { LiftedDoubts } from './lossless-move.dto.js';

export interface Recovered {
  /** For each provider: the open orders and tasks that may have left, and the open orders that it had confirmed. */
  byProvider: Map<string, Record<'unknownOrders' | 'unknownTasks' | 'confirmedOrders', number>>;
  /** The time from which the CRM must repeat its requests. Undefined if the database has no orders. */
  lacksSince?: string;
}

/**
 * How far the cut-off lies before the newest order in the database. An order gets its date before it is planned and
 * committed, so a slow one with an earlier date may be missing too.
 */
const MARGIN_MS = 15 * 60_000;
/** An order that is dated less than this before a move may have been committed after it, so it says nothing of the loss. */
const IN_FLIGHT_MS = 60_000;
const AT_ONCE = 4;

const itemKey = (move: number): string => `restored:${move}`;

/**
 * Follows up a move of the database: a failover or a restore, after which an order that has left may show as queued.
 * Safety does not wait for this, because `OrderStore.lock` puts each order in doubt before anything acts on it.
 */
@Injectable()
export class RecoveryService {
  constructor(
    private readonly installation: InstallationRepository,
    private readonly store: OrderStore,
    private readonly orders: OrderRepository,
    private readonly commands: CommandRepository,
    private readonly attention: AttentionService,
    private readonly database: Database,
    private readonly shutdown: ShutdownService,
    private readonly logger: Logger,
  ) {}

  /** For the `recover` command, which is run after a move that the gateway may not have noticed. */
  async recoverNow(): Promise<Recovered> {
    await this.installation.countMove();
    const recovered = await this.recoverIfMoved();
    await this.attention.closeOthers('databaseRestored', [itemKey((await this.installation.get()).move)]);
    return recovered;
  }

  /** Tells a person, and goes through the open orders. Any process may run it, also beside another or after one has died. */
  async recoverIfMoved(): Promise<Recovered> {
    const { move, movedAt } = await this.installation.get();
    const recovered: Recovered = { byProvider: new Map() };
    if (!movedAt) return recovered;
    const since = await this.lacksSince(movedAt);
    this.logger.warn({ move, since }, 'the database was restored or failed over, and may lack its last commits');
    const item = attentionStatement('databaseRestored', { since, move });
    await this.attention.raise(this.database, { ...item, key: itemKey(move) });

    await pLimit(AT_ONCE).map(await this.commands.findIdsFromBeforeMove(), async (id) => {
      if (this.shutdown.hasBegun) return;
      const order = await this.database.transaction((transaction) => this.store.lock(transaction, id));
      if (order) count(recovered, order);
    });
    await this.commands.makeDueFrom(movedAt);
    if (!this.shutdown.hasBegun) await this.installation.markRecovered(move);
    return { ...recovered, lacksSince: since };
  }

  /** An operator says that the latest move lost no commit. What was queued then has not left, so it is queued again. */
  async declareLossless(move: number, by: { actor: string; note: string }): Promise<LiftedDoubts> {
    const { move: latest } = await this.installation.get();
    if (!Number.isInteger(move) || move < 1 || move > latest)
      throw new NotFound('The database has had no move with this number. The databaseRestored item gives it.');
    if (move < latest) {
      const message = `The database has moved again since, as move ${latest}. Settle the orders in doubt one by one.`;
      throw new Conflict('movedAgain', message, { params: { move: latest } });
    }
    await this.recoverIfMoved();
    const entries = [decision('doubtLifted', by)];
    const lifted = await pLimit(AT_ONCE).map(await this.orders.findIdsInDoubt(), (id) =>
      this.store.change(id, ({ progress }) =>
        [progress, ...progress.tasks].some(({ sending }) => wasOnlyQueuedAt(sending, move))
          ? { updates: [{ type: 'provedLossless', move }], entries, actor: by.actor }
          : undefined,
      ),
    );
    await this.attention.close(this.database, [itemKey(move)]);
    return { orders: lifted.filter(Boolean).length };
  }

  /**
   * The cut-off time, from which the database may lack orders. While the item of an earlier move is open, its time is
   * kept: orders posted since then must not move the cut-off forward.
   */
  private async lacksSince(movedAt: Date): Promise<string | undefined> {
    const { rows: open } = await this.attention.list({ kind: 'databaseRestored' });
    const [stored] = open.flatMap(({ params }) => (typeof params?.since === 'string' ? params.since : [])).sort();
    if (stored) return stored;
    const newest = await this.orders.findLatestOrderDate(movedAt, IN_FLIGHT_MS);
    return newest && new Date(newest.getTime() - MARGIN_MS).toISOString();
  }
}

function count({ byProvider }: Recovered, { provider, progress }: Order): void {
  const counts = byProvider.get(provider) ?? { unknownOrders: 0, unknownTasks: 0, confirmedOrders: 0 };
  byProvider.set(provider, counts);
  if (!progress.status.final) counts[progress.sending.status === 'confirmed' ? 'confirmedOrders' : 'unknownOrders']++;
  counts.unknownTasks += progress.tasks.filter((task) => isOpenTask(task) && isRestored(task.sending)).length;
}
