import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { Database, fingerprint, Logger, Settings, Ticker } from '#platform';
import type { HubOperations, Provider } from '#providers';
import { ProviderState } from './provider-state.entity.js';

const RETRY_MS = 10_000;

/** Tells a provider that has a hub where to send its notifications: once across all workers, and anew when that changes. */
@Injectable()
export class WebhookRegistration {
  private readonly tickers: Ticker[] = [];

  constructor(
    private readonly database: Database,
    private readonly attention: AttentionDesk,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  /** Resolves after the first try, however it went. Tries go on until one succeeds. */
  start(provider: Provider): Promise<void> {
    const { hub } = provider.adapter;
    if (!hub) return Promise.resolve();
    return new Promise((tried) => {
      const ticker = new Ticker(
        `register with ${provider.id}`,
        Math.min(RETRY_MS, this.settings.sweepMs * 10),
        this.logger,
        async () => {
          if (await this.register(provider, hub).finally(tried)) void ticker.stop();
        },
      );
      this.tickers.push(ticker);
      ticker.start();
    });
  }

  async stop(): Promise<void> {
    await Promise.all(this.tickers.map((ticker) => ticker.stop()));
  }

  private register({ id, account, transport }: Provider, hub: HubOperations): Promise<boolean> {
    // The hub takes nothing but a URL, so the secret goes in the path.
    const callback = `${this.settings.publicUrl}/webhooks/${id}/${encodeURIComponent(account.webhookSecrets[0] ?? '')}`;
    const hubFingerprint = fingerprint([callback, account.values.BASE_URL]);
    const key = `hub:${id}`;
    return this.database.transaction(async (transaction) => {
      // The request below may take longer than an idle transaction is allowed.
      await transaction.query('SET LOCAL idle_in_transaction_session_timeout = 0');
      await transaction.query('SELECT pg_advisory_xact_lock(hashtext($1))', [key]);
      const states = transaction.manager.getRepository(ProviderState);
      const held = await states.findOneBy({ provider: id });
      if (held?.hubFingerprint !== hubFingerprint) {
        const outcome = await transport.call(hub.register(callback));
        // A conflict means that an earlier try arrived although its reply did not.
        if (outcome.kind !== 'accepted' && outcome.reply?.status !== 409) {
          const message = `${id} could not be told where to send its notifications: ${outcome.problem}. Check PUBLIC_URL and its credentials. Until then its orders are followed by polling.`;
          await this.attention.raise(transaction, { key, kind: 'hubRegistration', provider: id, message });
          return false;
        }
        if (held?.hubId) await transport.call(hub.unregister(held.hubId));
        const hubId = outcome.kind === 'accepted' ? hub.readId(outcome.reply) : undefined;
        await states.upsert({ provider: id, hubId: hubId ?? null, hubFingerprint }, ['provider']);
        this.logger.info({ provider: id }, 'registered with the hub');
      }
      await this.attention.close(transaction, [key]);
      return true;
    });
  }
}
