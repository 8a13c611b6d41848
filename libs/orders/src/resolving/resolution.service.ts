import { Injectable } from '@nestjs/common';
import { readBody } from '#input';
import { Conflict, InvalidInput, viewOrder, type Order, type OrderView, type Task } from '#model';
import { Database } from '#platform';
import { ProviderStateRepository } from '#providers';
import { Resolution } from './resolution.dto.js';
import { noSuchOrder, OrderStore } from '../storing/order.store.js';
import { OrderMatchRepository } from '../repositories/order-match.repository.js';
import { checkFields, updateFor } from './resolution-rules.js';

/** An operator's word on what the gateway cannot find out, or has got wrong. */
@Injectable()
export class ResolutionService {
  constructor(
    private readonly store: OrderStore,
    private readonly matches: OrderMatchRepository,
    private readonly providerStates: ProviderStateRepository,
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
      const update = updateFor(given, order, task, await this.providerStates.isPaused(order.provider, transaction));
      if (resolution === 'link' && !task) {
        const holder = await this.matches.match(transaction, order.provider, { providerOrderId });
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
