import { Injectable } from '@nestjs/common';
import {
  awaitedOrders,
  InvalidInput,
  newHold,
  outcomeOf,
  type Conditions,
  type Order,
  type OrderContent,
  type Warning,
} from '#model';
import { sendingTime } from '#planning';
import { Clock, Database, type Transaction } from '#platform';
import { Providers } from '#providers';
import { OrderRepository } from '../repositories/order.repository.js';

/** Works out what an order has to wait for: a time, and the orders that it depends on. */
@Injectable()
export class HoldService {
  constructor(
    private readonly orders: OrderRepository,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** A new order with its hold, if it has to wait, and with the warnings about its relationships. */
  async withHold(order: Order): Promise<Order> {
    const { conditions, warnings } = await this.conditionsOf(order);
    const plan = { ...order.plan, warning: [...order.plan.warning, ...warnings] };
    const hold = mustWait(conditions) ? newHold(conditions, this.clock.now()) : undefined;
    return { ...order, plan, progress: { ...order.progress, hold } };
  }

  /** It takes no lock. `OrderStore.awaitOthers` brings the states of the awaited orders up to date. */
  async conditionsOf(order: Order): Promise<{ conditions: Conditions; warnings: Warning[] }> {
    const orders: Conditions['orders'] = [];
    const warnings: Warning[] = [];
    for (const { id, path, isDependency } of relationshipsIn(order.plan.content)) {
      const awaited = isDependency ? await this.findAwaited(id, order) : undefined;
      if (!awaited) warnings.push(isDependency ? unknownOrder(id, path) : otherRelationship(path));
      else if (!orders.some((known) => known.id === id)) orders.push(awaited);
    }
    const time = sendingTime(order.plan, this.providers.of(order).dialect);
    return { conditions: { time: time && time.at > this.clock.now() ? time : undefined, orders }, warnings };
  }

  /** For a patched order. Call it before locking that order: it waits for any other patch that adds a dependency. */
  async refuseCircle(transaction: Transaction, { id: ownId, plan }: Order): Promise<void> {
    const dependencies = relationshipsIn(plan.content).filter(({ isDependency }) => isDependency);
    if (dependencies.length > 0) await this.orders.lockDependencies(transaction);
    const reached = new Set<string>();
    for (const { id, path } of dependencies) {
      const ahead = [id];
      for (const next of ahead) {
        if (next === ownId) throw circle(id, path);
        if (reached.has(next)) continue;
        reached.add(next);
        const hold = (await this.orders.find(transaction, next))?.progress.hold;
        ahead.push(...(hold?.orders ?? []).map((awaited) => awaited.id));
      }
    }
  }

  /** If the order has been erased, `waiting` still knows how it ended. */
  private async findAwaited(id: string, waiting: Order): Promise<Conditions['orders'][number] | undefined> {
    const other = await this.orders.find(this.database, id);
    return other ? { id, endedAs: outcomeOf(other) } : waiting.progress.hold?.orders.find((known) => known.id === id);
  }
}

export function mustWait(conditions: Conditions): boolean {
  return conditions.time !== undefined || awaitedOrders(conditions).length > 0;
}

function relationshipsIn({
  productOrderRelationship,
}: OrderContent): { id: string; path: string; isDependency: boolean }[] {
  // Releases up to 0.3.0 stored this attribute unchecked.
  const relationships = Array.isArray(productOrderRelationship) ? productOrderRelationship : [];
  return relationships.map(({ id, relationshipType }, index) => ({
    id,
    path: `/productOrderRelationship/${index}`,
    isDependency: relationshipType === 'dependsOn',
  }));
}

function unknownOrder(orderId: string, path: string): Warning {
  const message = `The gateway has no order ${orderId}, so this one does not wait for it. Give the gateway’s id of the order.`;
  return { path: `${path}/id`, code: 'unknownOrder', params: { orderId }, message };
}

function otherRelationship(path: string): Warning {
  const message = 'Only "dependsOn" makes an order wait. This relationship is kept but not sent.';
  return { path, code: 'notSent', params: { variant: 'otherOrderRelationship' }, message };
}

function circle(orderId: string, path: string): InvalidInput {
  const message = `Order ${orderId} is this order, or waits for it, so neither would ever leave.`;
  return new InvalidInput([{ path: `${path}/id`, code: 'circularDependency', params: { orderId }, message }]);
}
