import { Injectable } from '@nestjs/common';
import { AttentionService, attentionStatement, type NewAttentionItem } from '#attention';
import { NotificationRepository } from '#intake';
import { CommandRepository } from '#orders';
import { Database } from '#platform';
import { CircuitRepository, Providers, ProviderStateRepository } from '#providers';

const OVERDUE_MINUTES = 15;
const OVERDUE = `${OVERDUE_MINUTES} minutes`;

/**
 * Reports overdue work that nothing is processing, whatever the cause. It runs in every process, because the cause may
 * be that no worker is running. An open circuit breaker has its own attention item.
 */
@Injectable()
export class StuckWorkService {
  constructor(
    private readonly commands: CommandRepository,
    private readonly notifications: NotificationRepository,
    private readonly states: ProviderStateRepository,
    private readonly circuits: CircuitRepository,
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly attention: AttentionService,
  ) {}

  async check(): Promise<void> {
    await this.attention.keepOnly(this.database, 'providerRemoved', await this.removedProviders());
    await this.attention.keepOnly(this.database, 'workStuck', await this.overdueWork());
  }

  private async removedProviders(): Promise<NewAttentionItem[]> {
    const used = await this.commands.providersInUse();
    return used
      .filter((provider) => !this.providers.find(provider))
      .map((provider) => ({
        ...attentionStatement('providerRemoved', { provider }),
        key: `removed:${provider}`,
        provider,
      }));
  }

  private async overdueWork(): Promise<NewAttentionItem[]> {
    const ids = this.providers.all.map(({ id }) => id);
    const pausedBy = await this.states.pausedBy();
    const down = (await this.circuits.all()).filter(({ openUntil }) => openUntil !== null);
    const minutes = OVERDUE_MINUTES;
    const items = (await this.commands.providersOverdue(ids, OVERDUE))
      .filter((provider) => pausedBy.has(provider) || !down.some((circuit) => circuit.provider === provider))
      .map((provider): NewAttentionItem => {
        const stuck = attentionStatement('ordersStuck', { provider, minutes, pausedBy: pausedBy.get(provider) });
        return { ...stuck, key: `stuck:${provider}`, provider };
      });
    if (await this.notifications.anyOverdue(ids, OVERDUE))
      items.push({ ...attentionStatement('notificationsStuck', { minutes }), key: 'stuck:' });
    return items;
  }
}
