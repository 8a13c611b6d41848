import { Injectable } from '@nestjs/common';
import { IsNull, Not, type FindOptionsWhere } from 'typeorm';
import { pageOf } from '#input';
import { Conflict, NotFound } from '#model';
import { Database, Logger, Metrics, newId, type Sql } from '#platform';
import type { Page } from '#query';
import type { Attention, AttentionFilter } from './attention.dto.js';
import { ATTENTION_KINDS, AttentionItem } from './attention.entity.js';

type Cause = Pick<AttentionItem, 'key' | 'kind' | 'message'> &
  Partial<Record<'provider' | 'orderId' | 'taskId' | 'notificationId' | 'subscriptionId', string>>;

const BY_STATUS: Record<string, FindOptionsWhere<AttentionItem>> = {
  open: { closedAt: IsNull(), dismissedAt: IsNull() },
  dismissed: { dismissedAt: Not(IsNull()) },
  closed: { closedAt: Not(IsNull()), dismissedAt: IsNull() },
};

/** What the gateway cannot settle by itself. */
@Injectable()
export class AttentionDesk {
  constructor(
    private readonly database: Database,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    metrics.gauge('attention_open', 'Open attention items.', ['kind'], async () => {
      const counts = await this.countOpen();
      return ATTENTION_KINDS.map((kind) => [{ kind }, counts.find((row) => row.kind === kind)?.items ?? 0]);
    });
  }

  /** Raises an item, or brings the message of the open one up to date. */
  async raise(sql: Sql, cause: Cause): Promise<void> {
    const { key, kind, message, provider, orderId, taskId, notificationId, subscriptionId } = cause;
    const id = newId();
    const [row] = await sql.prepared<{ id: string }>(
      `INSERT INTO attention (id, key, kind, message, provider, order_id, task_id, notification_id, subscription_id)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
       ON CONFLICT (key) WHERE closed_at IS NULL DO UPDATE SET message = $4 WHERE attention.message <> $4
       RETURNING id`,
      [id, key, kind, message, provider, orderId, taskId, notificationId, subscriptionId],
    );
    if (row?.id === id) this.logger.warn({ kind, provider, orderId, taskId, notificationId }, 'a person is needed');
  }

  async close(sql: Sql, keys: readonly string[]): Promise<void> {
    await sql.prepared('UPDATE attention SET closed_at = clock_timestamp() WHERE key = ANY($1) AND closed_at IS NULL', [
      keys,
    ]);
  }

  /** Closes every item of a kind except those whose cause is still there. */
  async closeOthers(kind: AttentionItem['kind'], keys: readonly string[]): Promise<void> {
    await this.database.query(
      'UPDATE attention SET closed_at = clock_timestamp() WHERE kind = $1 AND key <> ALL($2) AND closed_at IS NULL',
      [kind, keys],
    );
  }

  async list(filter: AttentionFilter): Promise<Page<Attention>> {
    const { status = 'open', offset, limit, ...wanted } = filter;
    const [items, total] = await this.database.manager.findAndCount(AttentionItem, {
      where: { ...BY_STATUS[status], ...(wanted as FindOptionsWhere<AttentionItem>) },
      order: { id: status === 'open' ? 'ASC' : 'DESC' },
      ...pageOf(filter),
    });
    return { rows: items.map(present), total };
  }

  async dismiss(id: string, note: string, actor: string): Promise<Attention> {
    const items = this.database.manager.getRepository(AttentionItem);
    const { affected } = await items.update(
      { id, ...BY_STATUS.open },
      { dismissedAt: () => 'clock_timestamp()', dismissedBy: actor, note },
    );
    const item = await items.findOneBy({ id });
    if (!item) throw new NotFound('There is no attention item with this id.');
    if (affected === 0) throw new Conflict('notOpen', `The item is already ${present(item).status}.`);
    return present(item);
  }

  countOpen(): Promise<{ kind: string; items: number }[]> {
    return this.database.query(
      'SELECT kind, count(*)::int AS items FROM attention WHERE closed_at IS NULL AND dismissed_at IS NULL GROUP BY kind',
    );
  }
}

function present(item: AttentionItem): Attention {
  return {
    id: item.id,
    kind: item.kind,
    message: item.message,
    status: item.dismissedAt ? 'dismissed' : item.closedAt ? 'closed' : 'open',
    provider: item.provider ?? undefined,
    orderId: item.orderId ?? undefined,
    taskId: item.taskId ?? undefined,
    notificationId: item.notificationId ?? undefined,
    subscriptionId: item.subscriptionId ?? undefined,
    openedAt: item.openedAt.toISOString(),
    closedAt: item.closedAt?.toISOString(),
    dismissedBy: item.dismissedBy ?? undefined,
    note: item.note ?? undefined,
  };
}
