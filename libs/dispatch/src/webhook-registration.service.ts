import { Injectable } from '@nestjs/common';
import type { HubOperations } from '#adapter';
import { AttentionService, attentionStatement, type AttentionStatement } from '#attention';
import { Database, Logger, PeriodicJob, Settings, ShutdownService } from '#platform';
import { ProviderStateRepository, type Provider } from '#providers';
import { ProviderHubEntry } from './provider-hub-entry.js';

const RETRY_MS = 10_000;

/** Tells a provider that has a hub where to send its notifications: once across all workers, and anew when that changes. */
@Injectable()
export class WebhookRegistrationService {
  private readonly jobs: PeriodicJob[] = [];

  constructor(
    private readonly states: ProviderStateRepository,
    private readonly database: Database,
    private readonly attention: AttentionService,
    private readonly settings: Settings,
    private readonly shutdown: ShutdownService,
    private readonly logger: Logger,
  ) {}

  /** Resolves after the first try, however it went. Tries go on until one succeeds. */
  start(provider: Provider): Promise<void> {
    const { hub } = provider.adapter;
    if (!hub) return Promise.resolve();
    return new Promise((tried) => {
      const job = new PeriodicJob(
        `register with ${provider.id}`,
        Math.min(RETRY_MS, this.settings.sweepMs * 10),
        this.logger,
        async () => {
          if (await this.register(provider, hub).finally(tried)) void job.stop();
        },
      );
      this.jobs.push(job);
      job.start();
    });
  }

  async stop(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.stop()));
  }

  private register(provider: Provider, hub: HubOperations): Promise<boolean> {
    const { id, account } = provider;
    // The hub takes nothing but a URL, so the secret goes in the path.
    const callback = `${this.settings.publicUrl}/webhooks/${id}/${encodeURIComponent(account.webhookSecrets[0] ?? '')}`;
    const key = `hub:${id}`;
    const tell = (itemKey: string, said: AttentionStatement): Promise<void> =>
      this.attention.raise(this.database, { ...said, key: itemKey, provider: id });
    return this.states.withHubLock(id, async () => {
      const entry = new ProviderHubEntry(this.states, provider, hub, callback, (entryId) =>
        tell(
          `${key}:stray`,
          entryId === undefined
            ? attentionStatement('hubEntryUnknown', { provider: id })
            : attentionStatement('hubEntryForbidden', { provider: id, entryId }),
        ),
      );
      const problem = await entry.ensure();
      if (problem && this.shutdown.hasBegun) return false;
      if (problem) await tell(key, problem);
      else await this.attention.close(this.database, [key]);
      return problem === undefined;
    });
  }
}
