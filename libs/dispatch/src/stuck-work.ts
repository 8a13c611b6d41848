import { Injectable } from '@nestjs/common';
import { AttentionDesk, type Cause } from '#attention';
import { Database } from '#platform';
import { Providers } from '#providers';

const OVERDUE = '15 minutes';

type Stuck = Omit<Cause, 'kind'>;

interface Work {
  provider: string;
  paused_by: string | null;
  orders_wait: boolean | null;
  notifications_wait: boolean | null;
}

/** Each provider that has an unfinished order or task, found without reading them all. */
const PROVIDERS_IN_USE = `
  WITH RECURSIVE named AS (
    (SELECT provider FROM command ORDER BY provider LIMIT 1)
    UNION ALL
    SELECT (SELECT provider FROM command WHERE provider > named.provider ORDER BY provider LIMIT 1) FROM named WHERE provider IS NOT NULL
  )
  SELECT provider FROM named WHERE provider IS NOT NULL`;

const WORK = `
  SELECT provider, paused_by,
    (paused_by IS NOT NULL OR NOT EXISTS (SELECT FROM provider_circuit c WHERE c.provider = p.provider AND open_until IS NOT NULL))
      AND (SELECT min(due_at) FROM command WHERE command.provider = p.provider) < now() - $2::interval AS orders_wait,
    (SELECT min(due_at) FROM notification WHERE notification.provider = p.provider) < now() - $2::interval AS notifications_wait
  FROM unnest($1::text[]) AS p (provider) LEFT JOIN provider_state USING (provider)`;

const CHECK_THE_WORKERS =
  'Check that a worker is running and reaches the queue, that the rate limit is not too low, and the log for failed jobs.';

/**
 * The last net: work that nothing is getting to, whatever the cause. It runs in every process, because the cause may be
 * that no worker does. An open breaker has an attention item of its own.
 */
@Injectable()
export class StuckWork {
  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly attention: AttentionDesk,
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
    const used = await this.database.query<{ provider: string }>(PROVIDERS_IN_USE);
    return used
      .filter(({ provider }) => !this.providers.find(provider))
      .map(({ provider }) => ({
        key: `removed:${provider}`,
        provider,
        message:
          `${provider} has unfinished orders, but is no longer in PROVIDERS. Nothing is sent for them, and its notifications ` +
          'are turned away. Put it back under this id, or resolve each order with "setState" or "abandon".',
      }));
  }

  private async overdueWork(): Promise<Stuck[]> {
    const work = await this.database.query<Work>(WORK, [this.providers.all.map(({ id }) => id), OVERDUE]);
    const waiting = `have been waiting for over ${OVERDUE}.`;
    const causes = work
      .filter(({ orders_wait: waits }) => waits)
      .map(({ provider, paused_by: by }): Stuck => {
        const advice = by ? `${by} has paused it: resume it when it may have them.` : CHECK_THE_WORKERS;
        return { key: `stuck:${provider}`, provider, message: `Orders for ${provider} ${waiting} ${advice}` };
      });
    if (work.some(({ notifications_wait: waits }) => waits))
      causes.push({ key: 'stuck:', message: `Notifications ${waiting} ${CHECK_THE_WORKERS}` });
    return causes;
  }
}
