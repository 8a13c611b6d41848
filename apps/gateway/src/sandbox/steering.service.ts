import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { NotificationRepository } from '#intake';
import { Conflict, NotFound, same, viewOrder, type Order } from '#model';
import { CommandRepository, OrderMatchRepository, OrderStore } from '#orders';
import { Clock, Database, messageOf } from '#platform';
import type { Simulator } from '#sandbox';

export const SIMULATORS = Symbol('simulators');

const PATIENCE_MS = 20_000;
const LOOK_EVERY_MS = 10;

/** Steers the simulators for a CRM's tests, and waits for the gateway so that those tests need not. */
@Injectable()
export class SteeringService {
  constructor(
    @Inject(SIMULATORS) readonly simulators: Map<string, Simulator>,
    private readonly store: OrderStore,
    private readonly matches: OrderMatchRepository,
    private readonly commands: CommandRepository,
    private readonly notifications: NotificationRepository,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** Waits until the provider has all that was posted for the order, and the gateway has applied all that it said. */
  async settle(orderId: string): Promise<void> {
    // A reply can cause a notification, and a notification a request. So it looks again if the order moved as it looked.
    await until(async () => {
      const before = await this.store.get(orderId);
      if (await this.commands.isBusy(orderId, this.clock.date())) return false;
      if (!(await this.hasHeardAll(before.provider, nameOf(before)))) return false;
      return same(before.progress, (await this.store.get(orderId)).progress);
    });
  }

  async advance(orderId: string): Promise<void> {
    const order = await this.store.get(orderId);
    const [simulator, name] = [this.simulator(order.provider), nameOf(order)];
    if (simulator.paceOf(name) !== 'automatic') await this.settle(orderId);
    const pace = simulator.paceOf(name);
    if (!pace) throw new Conflict('wrongMoment', whyNotAtProvider(await this.store.get(orderId)));
    const hasMoved = simulator.advance(name);
    if (pace === 'automatic') return;
    if (!hasMoved) throw new Conflict('wrongMoment', 'The order’s story has no further step.');
    await this.settle(orderId);
  }

  /** `orderId` is missing if the provider has not yet told the gateway of its order. */
  async leave(provider: string, productId?: string): Promise<{ providerOrderId: string; orderId?: string }> {
    const simulator = this.simulator(provider);
    const left = asConflict(() => simulator.leave?.(productId));
    if (!left)
      throw new Conflict('unsupported', `${provider} does not tell us when a customer leaves.`, {
        params: { provider },
      });
    const providerOrderId = left.orderId;
    if (simulator.paceOf(providerOrderId) === 'manual') await until(() => this.hasHeardAll(provider, providerOrderId));
    const found = await this.matches.match(this.database, provider, { providerOrderId });
    return { providerOrderId, orderId: found?.id };
  }

  private async hasHeardAll(provider: string, name: string): Promise<boolean> {
    return !this.simulator(provider).isNotifying(name) && !(await this.notifications.anyToRead(provider));
  }

  private simulator(id: string): Simulator {
    const simulator = this.simulators.get(id);
    if (simulator) return simulator;
    const allowed = [...this.simulators.keys()];
    throw new NotFound(`There is no such simulator. There are: ${allowed.join(', ')}.`, { allowed });
  }
}

/** A simulator knows an order by its own id, and one that we placed also by ours. */
function nameOf({ id, progress }: Order): string {
  return progress.providerOrderId ?? id;
}

function whyNotAtProvider(order: Order): string {
  const { providerOrder, stateReason = [] } = viewOrder(order);
  const why = {
    queued: 'it waits for its day, or for another order',
    sending: 'it is still on its way',
    unknown: 'the provider failed on it, or its request was lost',
    confirmed: 'the simulator has lost it',
    refused: `it was refused: ${stateReason[0]?.text ?? 'no reason is given'}`,
    withdrawn: 'it was cancelled before it left',
  };
  return `The provider does not have this order, because ${why[providerOrder.submission].replace(/\.$/, '')}.`;
}

async function until(isDone: () => Promise<boolean>): Promise<void> {
  const giveUpAt = performance.now() + PATIENCE_MS;
  while (!(await isDone())) {
    if (performance.now() > giveUpAt)
      throw new Conflict(
        'wrongMoment',
        'A request for this order cannot leave. Is its provider paused, or turning it away?',
      );
    await sleep(LOOK_EVERY_MS);
  }
}

function asConflict<T>(act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new Conflict('wrongMoment', messageOf(error));
  }
}
