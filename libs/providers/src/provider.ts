import type { HttpService } from '@nestjs/axios';
import type { Adapter, Dialect } from '#adapter';
import { Conflict, NotFound, type Order, type Policy } from '#model';
import type { Account } from './accounts.js';
import { withWaivedRules } from './adjustments/waive-rules.js';
import { Executor, type Shared } from './executor/executor.js';
import { Secrets } from './executor/secrets.js';
import { placedOrder } from './outgoing.js';

const HOUR_MS = 3_600_000;

/** A configured account on a dialect. */
export class Provider {
  readonly id: string;
  readonly dialect: Dialect;
  readonly adapter: Adapter;
  readonly executor: Executor;
  readonly secrets: Secrets;

  constructor(
    readonly account: Account,
    adapter: Adapter,
    http: HttpService,
    shared?: Shared,
  ) {
    this.id = account.id;
    this.dialect = account.dialect;
    this.adapter = withWaivedRules(adapter, account.adjustments.warnOnly);
    this.secrets = new Secrets(account);
    this.executor = new Executor(account, adapter, this.secrets, http, shared);
  }

  /** Whether an empty list alone proves that it lacks an order. An adjustment can make a sound filter find nothing. */
  get hasProvenFilter(): boolean {
    const { paths, outgoing, incoming } = this.account.adjustments;
    const isAdjusted = Object.keys({ ...paths, ...outgoing }).length > 0 || incoming !== undefined;
    return this.adapter.lookup?.filterIsDocumented === true && !isAdjusted;
  }

  /**
   * How long an order may go without news. With a look-up, the gateway then only polls, so the default is short.
   * Without a look-up it alerts a person, so the default is long enough to be unusual.
   */
  get pollMs(): number {
    return this.account.pollMs ?? (this.adapter.lookup ? HOUR_MS : 14 * 24 * HOUR_MS);
  }

  policyFor(order: Order): Policy {
    const { lookup, tasks } = this.adapter;
    return {
      pollMs: this.pollMs,
      settleMs: this.account.settleMs,
      looksUpOrders: lookup !== undefined,
      looksUpTasks: lookup?.tasks !== undefined,
      mustWait: (task) => tasks.mustWait?.(task.kind, placedOrder(order, task)) ?? false,
    };
  }
}

export class Providers {
  constructor(readonly all: readonly Provider[]) {}

  find(id: string): Provider | undefined {
    return this.all.find((provider) => provider.id === id);
  }

  get(id: string): Provider {
    const provider = this.find(id);
    if (provider) return provider;
    const allowed = this.ids();
    throw new NotFound(`No such provider is configured. There are: ${allowed.join(', ')}.`, { allowed });
  }

  /** The order's provider. Throws if that has been taken out of the settings since the order was placed. */
  of(order: Order): Provider {
    const provider = this.find(order.provider);
    if (provider) return provider;
    const message = `The order's provider, ${order.provider}, is no longer configured.`;
    throw new Conflict('providerGone', message, { params: { provider: order.provider } });
  }

  ids(): string[] {
    return this.all.map(({ id }) => id);
  }
}
