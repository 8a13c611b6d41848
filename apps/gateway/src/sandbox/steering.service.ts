import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { NotificationRepository } from '#intake';
import { Conflict, NotFound, same } from '#model';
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

  async advance(orderId: string): Promise<void> {
    const { provider, progress } = await this.store.get(orderId);
    const simulator = this.simulator(provider);
    const name = progress.providerOrderId ?? orderId;
    // The order, or a task that the CRM has just posted, may still be on its way to the simulator.
    if (simulator.paceOf(name) !== 'automatic') await this.untilAtRest(orderId, name);
    const hasMoved = asConflict(() => simulator.advance(name));
    if (simulator.paceOf(name) === 'automatic') return;
    if (!hasMoved) throw new Conflict('wrongMoment', 'The order’s story has no further step.');
    await this.untilAtRest(orderId, name);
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

  /** A reply can cause a notification, and a notification a request. So it looks again if the order moved as it looked. */
  private untilAtRest(orderId: string, name: string): Promise<void> {
    return until(async () => {
      const before = await this.store.get(orderId);
      if (await this.commands.isBusy(orderId, this.clock.date())) return false;
      if (!(await this.hasHeardAll(before.provider, name))) return false;
      return same(before.progress, (await this.store.get(orderId)).progress);
    });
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
