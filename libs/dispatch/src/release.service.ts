import { Injectable } from '@nestjs/common';
import { Conflict, InvalidInput, ProviderFailure, same, type Order, type OrderUpdate } from '#model';
import { decision, LineChanged, OrderStore } from '#orders';
import { ReplanningService } from '#planning';
import { Database } from '#platform';
import { DueCommandService } from './due-command.service.js';

/**
 * Runs the `release` command, which ends an order's hold. The order is planned outside its lock. If it or its line
 * changes meanwhile, nothing is saved, so the command stays due and runs again.
 */
@Injectable()
export class ReleaseService {
  constructor(
    private readonly dueCommands: DueCommandService,
    private readonly replanning: ReplanningService,
    private readonly store: OrderStore,
    private readonly database: Database,
  ) {}

  async release(orderId: string): Promise<void> {
    const order = (await this.dueCommands.find(orderId, 'release'))?.order;
    if (!order) return;
    try {
      await this.planAndClaim(order);
    } catch (error) {
      if (error instanceof LineChanged) return;
      const updates = [releaseFailed(error)];
      await this.store.change(orderId, (locked) => (isUnchanged(locked, order) ? { updates } : undefined));
    }
  }

  private async planAndClaim(order: Order): Promise<void> {
    const plan = await this.replanning.planRelease(order);
    await this.database.transaction(async (transaction) => {
      const locked = await this.store.lock(transaction, order.id);
      if (!locked || !isUnchanged(locked, order)) return;
      const updates: OrderUpdate[] = [{ type: 'released', plan }];
      const released = await this.store.save(transaction, locked, { updates, entries: [decision('released')] });
      await this.store.claimProductsAndFollowUps(transaction, released);
    });
  }
}

function isUnchanged(locked: Order, read: Order): boolean {
  return same([locked.plan, locked.progress], [read.plan, read.progress]);
}

/** Throws the error again unless it is a refusal, such as a new order would have got. */
function releaseFailed(error: unknown): OrderUpdate {
  const type = 'releaseFailed';
  if (error instanceof ProviderFailure)
    return { type, problem: { code: 'providerFailure', params: error.params, message: error.message }, mayPass: true };
  if (error instanceof Conflict) {
    const { code, params, message } = error;
    return { type, problem: { code, params, message }, mayPass: code === 'productBusy' };
  }
  const fault = error instanceof InvalidInput ? error.faults[0] : undefined;
  if (!fault) throw error;
  return { type, problem: { code: fault.code, params: fault.params, message: fault.message }, mayPass: false };
}
