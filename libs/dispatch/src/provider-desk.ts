import { Injectable } from '@nestjs/common';
import { Database, Logger, Metrics } from '#platform';
import { Providers, type Provider } from '#providers';
import { Dispatcher } from './dispatcher.js';
import { ProviderState } from './provider-state.entity.js';
import type { ProviderStatus } from './provider.dto.js';

interface Backlog {
  provider: string;
  queued: number;
  oldest: Date;
}

/** Providers as an operator sees and steers them. */
@Injectable()
export class ProviderDesk {
  constructor(
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly dispatcher: Dispatcher,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    let reading: Promise<ProviderStatus[]> | undefined;
    const gauge = (name: string, help: string, value: (health: ProviderStatus['health']) => number): void =>
      metrics.gauge(name, help, ['provider'], async () => {
        // The gauges of one scrape share one reading.
        reading ??= this.list().finally(() => (reading = undefined));
        return (await reading).map(({ id, health }) => [{ provider: id }, value(health)]);
      });
    gauge('queue_depth', 'Orders and tasks waiting to be sent.', (health) => health.queued);
    gauge(
      'queue_oldest_seconds',
      'How long the oldest of them has been due.',
      (health) => health.oldestQueuedSeconds ?? 0,
    );
    gauge('breaker_open', '1 while the circuit breaker is not closed.', (health) =>
      Number(health.breaker !== 'closed'),
    );
    gauge('provider_paused', '1 while an operator has paused the provider.', (health) => Number(health.paused));
  }

  async list(providers = this.providers.all): Promise<ProviderStatus[]> {
    const states = await this.database.manager.find(ProviderState);
    const backlogs = await this.database.query<Backlog>(
      `SELECT provider, count(*)::int AS queued, min(due_at) AS oldest FROM command WHERE kind = 'send' GROUP BY provider`,
    );
    const own = <T extends { provider: string }>(rows: T[], id: string): T | undefined =>
      rows.find((row) => row.provider === id);
    return providers.map((provider) => describe(provider, own(states, provider.id), own(backlogs, provider.id)));
  }

  /** Requests already out finish; notifications are still taken. */
  async setPaused(id: string, paused: boolean, actor: string): Promise<ProviderStatus | undefined> {
    const provider = this.providers.get(id);
    // Resuming also ends the breaker's wait: the operator knows that the cause is mended.
    const state = paused ? { pausedBy: actor } : { pausedBy: null, openUntil: null };
    await this.database.manager.upsert(ProviderState, { provider: id, ...state }, ['provider']);
    this.logger.warn({ provider: id, actor }, paused ? 'provider paused' : 'provider resumed');
    this.dispatcher.sweep(id);
    return (await this.list([provider]))[0];
  }
}

function describe(
  { id, dialect, adapter }: Provider,
  state: ProviderState | undefined,
  backlog: Backlog | undefined,
): ProviderStatus {
  const now = Date.now();
  const { pausedBy, openUntil, problem, failures = 0 } = state ?? {};
  return {
    id,
    dialect: dialect.name,
    title: dialect.title,
    country: dialect.country,
    capabilities: {
      orderTypes: dialect.orderTypes,
      cancel: dialect.taskKinds.includes('cancel'),
      changeKinds: dialect.taskKinds.filter((kind) => kind !== 'cancel'),
      lookup: adapter.lookup !== undefined,
      inventory: adapter.inventory !== undefined,
    },
    health: {
      status: pausedBy ? 'paused' : openUntil ? 'down' : failures > 0 ? 'degraded' : 'ok',
      breaker: openUntil ? (openUntil.getTime() > now ? 'open' : 'halfOpen') : 'closed',
      retryAt: openUntil?.toISOString(),
      paused: Boolean(pausedBy),
      pausedBy: pausedBy ?? undefined,
      failures,
      problem: problem ?? undefined,
      queued: backlog?.queued ?? 0,
      oldestQueuedSeconds: backlog && Math.max(now - backlog.oldest.getTime(), 0) / 1000,
    },
  };
}
