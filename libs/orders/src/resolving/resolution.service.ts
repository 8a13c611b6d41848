import { Injectable } from '@nestjs/common';
import { readBody } from '#input';
import { Conflict, InvalidInput, viewOrder, type Order, type OrderView, type Task } from '#model';
import { Database } from '#platform';
import { ProviderStateRepository } from '#providers';
import { Resolution } from './resolution.dto.js';
import { decision } from '../storing/decisions.js';
import { noSuchOrder, OrderStore } from '../storing/order.store.js';
import { OrderMatchRepository } from '../repositories/order-match.repository.js';
import type { NewTimelineEntry } from '../repositories/order-save.sql.js';
import { checkFields, updateFor } from './resolution-rules.js';

/** Applies an operator's resolution, which settles what the gateway cannot find out by itself or has got wrong. */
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
    const { resolution, providerOrderId, taskId } = given;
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
          throw new Conflict('providerIdTaken', message, {
            path: '/providerOrderId',
            params: { variant: 'unlinkFirst', orderId: holder.id },
          });
        }
      }
      const entries = [{ ...decisionFor(given, order, task, actor), taskId, detail: given }];
      return viewOrder(await this.store.save(transaction, order, { updates: [update], entries, actor }));
    });
  }
}

function decisionFor(given: Resolution, { progress }: Order, task: Task | undefined, actor: string): NewTimelineEntry {
  const { resolution, providerOrderId = '', state = '', note } = given;
  const by = { taskKind: task?.kind, actor, note };
  const previousId = task ? undefined : progress.providerOrderId;
  switch (resolution) {
    case 'link':
      return previousId === undefined || previousId === providerOrderId
        ? decision('linked', by)
        : decision('relinked', { ...by, providerOrderId, previousId });
    case 'unlink':
      return decision('unlinked', { ...by, previousId: previousId ?? '' });
    case 'resend':
      return decision('resent', by);
    case 'abandon':
      return decision('abandoned', by);
    case 'setState':
      return decision('stateRecorded', { ...by, state });
  }
}
