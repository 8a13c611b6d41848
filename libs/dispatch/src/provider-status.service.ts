import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { CommandQueue, CommandRepository, type SendBacklog } from '#orders';
import { Clock, Logger, Metrics } from '#platform';
import { CircuitRepository, Providers, ProviderStateRepository, type Circuit, type Provider } from '#providers';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import type { ProviderStatus } from './provider-status.dto.js';

/** Long enough for a request that has passed the last check for a pause to be on the wire. */
const IN_FLIGHT_WAIT_MS = 2000;

/** Providers as an operator sees and steers them. */
@Injectable()
export class ProviderStatusService {
  constructor(
    private readonly providers: Providers,
    private readonly states: ProviderStateRepository,
    private readonly commands: CommandRepository,
    private readonly queue: CommandQueue,
    private readonly circuits: CircuitRepository,
    private readonly breaker: CircuitBreakerService,
    private readonly clock: Clock,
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
    const pausedBy = await this.states.pausedBy();
    const backlogs = await this.commands.sendBacklogs();
    const own = <T extends { provider: string }>(rows: T[], id: string): T | undefined =>
      rows.find((row) => row.provider === id);
    const worstFirst = (await this.circuits.all()).sort(
      (a, b) => (b.openUntil ?? 0) - (a.openUntil ?? 0) || b.failures - a.failures,
    );
    return providers.map((provider) => {
      const { id } = provider;
      return describe(provider, pausedBy.get(id), own(worstFirst, id), own(backlogs, id), this.clock.now());
    });
  }

  /** Once a pause has been answered, nothing more leaves. Requests already out finish; notifications are still taken. */
  async setPaused(id: string, paused: boolean, actor: string): Promise<ProviderStatus | undefined> {
    const provider = this.providers.get(id);
    // Resuming also ends every wait: the operator knows that the cause is mended.
    if (!paused) await Promise.all([this.breaker.reset(id), provider.executor.endThrottling()]);
    await this.states.save(id, { pausedBy: paused ? actor : null });
    if (paused) await this.awaitClaims(id);
    this.logger.warn({ provider: id, actor }, paused ? 'provider paused' : 'provider resumed');
    this.queue.sweepNow(id);
    return (await this.list([provider]))[0];
  }

  private async awaitClaims(provider: string): Promise<void> {
    const giveUpAt = performance.now() + IN_FLIGHT_WAIT_MS;
    while (performance.now() < giveUpAt && (await this.commands.anyClaimed(provider))) await sleep(25);
  }
}

function describe(
  { id, dialect, adapter, account }: Provider,
  pausedBy: string | undefined,
  circuit: Circuit | undefined,
  backlog: SendBacklog | undefined,
  now: number,
): ProviderStatus {
  const { openUntil, problem, failures = 0 } = circuit ?? {};
  return {
    id,
    dialect: dialect.name,
    title: dialect.title,
    shortName: dialect.shortName,
    country: dialect.country,
    timeZone: dialect.timeZone,
    environment: account.environment,
    capabilities: {
      orderTypes: dialect.orderTypes,
      cancel: dialect.taskKinds.includes('cancel'),
      changeKinds: dialect.taskKinds.filter((kind) => kind !== 'cancel'),
      lookup: adapter.lookup !== undefined,
      inventory: adapter.inventory !== undefined,
    },
    health: {
      status: pausedBy ? 'paused' : openUntil ? 'down' : failures > 0 ? 'degraded' : 'ok',
      breaker: openUntil ? (openUntil > now ? 'open' : 'halfOpen') : 'closed',
      retryAt: openUntil ? new Date(openUntil).toISOString() : undefined,
      paused: Boolean(pausedBy),
      pausedBy,
      failures,
      problem: problem ?? undefined,
      queued: backlog?.queued ?? 0,
      oldestQueuedSeconds: backlog && Math.max(now - backlog.oldest.getTime(), 0) / 1000,
    },
  };
}
