import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { Database } from '#platform';
import { Providers } from '#providers';

const OVERDUE = '15 minutes';

const FIND = `
  WITH RECURSIVE named AS (
    (SELECT provider FROM command ORDER BY provider LIMIT 1)
    UNION ALL
    SELECT (SELECT provider FROM command WHERE provider > named.provider ORDER BY provider LIMIT 1) FROM named WHERE provider IS NOT NULL
  )
  SELECT provider, paused_by FROM named LEFT JOIN provider_state USING (provider)
  WHERE open_until IS NULL AND (SELECT min(due_at) FROM command WHERE command.provider = named.provider) < now() - $1::interval
  UNION ALL
  SELECT NULL, NULL WHERE (SELECT min(due_at) FROM notification) < now() - $1::interval`;

/**
 * The last net: work that is long overdue, whatever the cause. It runs in every process, because the cause may be that
 * no worker does. An open breaker has an attention item of its own.
 */
@Injectable()
export class StuckWork {
  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly attention: AttentionDesk,
  ) {}

  async check(): Promise<void> {
    const stuck = await this.database.query<{ provider: string | null; paused_by: string | null }>(FIND, [OVERDUE]);
    const keyOf = (provider: string | null): string => `stuck:${provider ?? ''}`;
    for (const { provider, paused_by: pausedBy } of stuck) {
      const what = provider ? `Orders for ${provider}` : 'Notifications';
      const message = `${what} have been waiting for over ${OVERDUE}. ${this.advice(provider, pausedBy)}`;
      await this.attention.raise(this.database, {
        key: keyOf(provider),
        kind: 'workStuck',
        provider: provider ?? undefined,
        message,
      });
    }
    await this.attention.closeOthers(
      'workStuck',
      stuck.map(({ provider }) => keyOf(provider)),
    );
  }

  private advice(provider: string | null, pausedBy: string | null): string {
    if (pausedBy) return `${pausedBy} has paused it: resume it when it may have them.`;
    if (provider && !this.providers.find(provider))
      return 'It is no longer in PROVIDERS: put it back until its orders have ended.';
    return 'Check that a worker is running and reaches the queue, that the rate limit is not too low, and the log for failed jobs.';
  }
}
