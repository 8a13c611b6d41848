import { Injectable } from '@nestjs/common';
import { AttentionService, type NewAttentionItem } from '#attention';
import { NotificationRepository } from '#intake';
import { CommandRepository } from '#orders';
import { Database } from '#platform';
import { CircuitRepository, Providers, ProviderStateRepository } from '#providers';

const OVERDUE = '15 minutes';

type Stuck = Omit<NewAttentionItem, 'kind'>;

const CHECK_THE_WORKERS =
  'Check that a worker is running and reaches the queue, that the rate limit is not too low, and the log for failed jobs.';

/**
 * Reports work that nothing is getting to, whatever the cause. It runs in every process, because the cause may be
 * that no worker does. An open breaker has an attention item of its own.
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
    await this.keep('providerRemoved', await this.removedProviders());
    await this.keep('workStuck', await this.overdueWork());
  }

  private async keep(kind: 'providerRemoved' | 'workStuck', causes: Stuck[]): Promise<void> {
    for (const cause of causes) await this.attention.raise(this.database, { ...cause, kind });
    await this.attention.closeOthers(
      kind,
      causes.map(({ key }) => key),
    );
  }

  private async removedProviders(): Promise<Stuck[]> {
    const used = await this.commands.providersInUse();
    return used
      .filter((provider) => !this.providers.find(provider))
      .map((provider) => ({
        key: `removed:${provider}`,
        provider,
        message:
          `${provider} has unfinished orders, but is no longer in PROVIDERS. Nothing is sent for them, and its notifications ` +
          'are turned away. Put it back under this id, or resolve each order with "setState" or "abandon".',
      }));
  }

  private async overdueWork(): Promise<Stuck[]> {
    const ids = this.providers.all.map(({ id }) => id);
    const pausedBy = await this.states.pausedBy();
    const down = (await this.circuits.all()).filter(({ openUntil }) => openUntil !== null);
    const waiting = `have been waiting for over ${OVERDUE}.`;
    const causes = (await this.commands.providersOverdue(ids, OVERDUE))
      .filter((provider) => pausedBy.has(provider) || !down.some((circuit) => circuit.provider === provider))
      .map((provider): Stuck => {
        const by = pausedBy.get(provider);
        const advice = by ? `${by} has paused it: resume it when it may have them.` : CHECK_THE_WORKERS;
        return { key: `stuck:${provider}`, provider, message: `Orders for ${provider} ${waiting} ${advice}` };
      });
    if (await this.notifications.anyOverdue(ids, OVERDUE))
      causes.push({ key: 'stuck:', message: `Notifications ${waiting} ${CHECK_THE_WORKERS}` });
    return causes;
  }
}
