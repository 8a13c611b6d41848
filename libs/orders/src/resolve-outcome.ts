import { Injectable } from '@nestjs/common';
import { readBody } from '#input';
import { Conflict, InvalidInput, viewOrder, type Order, type OrderView, type Task } from '#model';
import { Database, type Sql } from '#platform';
import { Resolution } from './dto/desk.js';
import { checkFields, updateFor } from './resolution.js';
import { OrderFinder } from './store/order-finder.js';
import { noSuchOrder, OrderStore } from './store/order-store.js';

/** An operator's word on what the gateway cannot find out, or has got wrong. */
@Injectable()
export class ResolveOutcome {
  constructor(
    private readonly store: OrderStore,
    private readonly finder: OrderFinder,
    private readonly database: Database,
  ) {}

  resolve(orderId: string, body: unknown, actor: string): Promise<OrderView> {
    const given = readBody(Resolution, body);
    checkFields(given);
    const { resolution, providerOrderId, taskId, note } = given;
    return this.database.transaction(async (transaction) => {
      const order = (await this.store.lock(transaction, orderId)) ?? noSuchOrder();
      const task = order.progress.tasks.find(({ id }) => id === taskId);
      if (taskId && !task)
        throw new InvalidInput([{ path: '/taskId', code: 'unknownTask', message: 'This order has no such task.' }]);
      const update = updateFor(given, order, task, await isPaused(transaction, order.provider));
      if (resolution === 'link' && !task) {
        const holder = await this.finder.match(transaction, order.provider, { providerOrderId });
        if (holder && !holder.erased && holder.id !== order.id) {
          const message = `That provider id belongs to order ${holder.id}. If that is wrong, unlink that order first.`;
          throw new Conflict('providerIdTaken', message, '/providerOrderId');
        }
      }
      const summary = `${describe(given, order, task)}, as ${actor} decided.${note ? ` Note: ${note}` : ''}`;
      const entries = [{ kind: 'decision' as const, summary, taskId, detail: given }];
      return viewOrder(await this.store.save(transaction, order, { updates: [update], entries, actor }));
    });
  }
}

async function isPaused(sql: Sql, provider: string): Promise<boolean> {
  const rows = await sql.query('SELECT FROM provider_state WHERE provider = $1 AND paused_by IS NOT NULL', [provider]);
  return rows.length > 0;
}

function describe({ resolution, providerOrderId, state }: Resolution, { progress }: Order, task?: Task): string {
  const before = task ? undefined : progress.providerOrderId;
  const happened = {
    link:
      before !== undefined && before !== providerOrderId
        ? `was linked to ${providerOrderId ?? ''} in place of ${before}`
        : 'was found at the provider and linked',
    unlink: `was unlinked from ${before ?? ''}`,
    resend: 'is to be sent again',
    abandon: 'was abandoned',
    setState: `was recorded as ${state ?? ''}`,
  };
  return `The ${task ? `${task.kind} task` : 'order'} ${happened[resolution]}`;
}
