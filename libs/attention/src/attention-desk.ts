import { Injectable } from '@nestjs/common';
import { In, IsNull, Not, type FindOptionsWhere } from 'typeorm';
import { pageOf } from '#input';
import { Conflict, InvalidInput, NotFound } from '#model';
import { Database, Logger, Metrics, newId, sha256, type Sql } from '#platform';
import type { Page } from '#query';
import type { Attention, AttentionFilter, BulkDismissal, Dismissed } from './attention.dto.js';
import { ATTENTION_KINDS, AttentionItem } from './attention.entity.js';

export type Cause = Pick<AttentionItem, 'key' | 'kind' | 'message'> &
  Partial<Record<'provider' | 'orderId' | 'taskId' | 'notificationId' | 'subscriptionId', string>> & {
    /** What is wrong, where the message also holds things that change while that stays the same. */
    fault?: string;
  };

const DISMISSAL_LASTS = '7 days';

const END_DISMISSAL = `
  UPDATE attention SET closed_at = clock_timestamp()
  WHERE key = $1 AND closed_at IS NULL AND dismissed_at IS NOT NULL
    AND (fault <> $2 OR dismissed_at < now() - interval '${DISMISSAL_LASTS}')`;

const RAISE = `
  INSERT INTO attention AS item (id, key, kind, message, fault, provider, order_id, task_id, notification_id, subscription_id, members)
  VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
  ON CONFLICT (key) WHERE closed_at IS NULL DO UPDATE SET message = $4, fault = $5, members = item.members + $11
    WHERE $11 IS NOT NULL OR (item.message, item.fault) IS DISTINCT FROM ($4, $5)
  RETURNING id`;

const LEAVE = `
  UPDATE attention item SET members = item.members - gone.members,
    closed_at = coalesce(closed_at, CASE WHEN item.members <= gone.members THEN clock_timestamp() END)
  FROM (SELECT id, count(*) AS members FROM unnest($1::text[]) AS id GROUP BY id) gone WHERE item.id = gone.id`;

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

  /** Raises an item, or brings the open one up to date. A dismissed one hides only the same fault, and not for ever. */
  async raise(sql: Sql, cause: Cause): Promise<void> {
    await this.upsert(sql, cause, null);
  }

  /** As `raise`, for one more of many things that share an item. Returns the item's id. */
  join(sql: Sql, cause: Cause): Promise<string | undefined> {
    return this.upsert(sql, cause, 1);
  }

  /** Takes a member from an item for each time that its id is given. An item closes with its last. */
  async leave(sql: Sql, ids: readonly string[]): Promise<void> {
    await sql.prepared(LEAVE, [ids]);
  }

  /** As `leave`, for members that are erased. An item that stood only for them goes too, with any note on it. */
  async erase(sql: Sql, ids: readonly string[]): Promise<void> {
    await this.leave(sql, ids);
    await sql.query('DELETE FROM attention WHERE id = ANY($1) AND members <= 0', [ids]);
  }

  /** Erases the notes, and the messages about notifications, that `isPersonal` finds fault with. */
  async eraseTexts(sql: Sql, isPersonal: (text: string) => boolean): Promise<void> {
    const texts = await sql.query<{ text: string }>(
      'SELECT note AS text FROM attention WHERE note IS NOT NULL UNION SELECT message FROM attention WHERE members IS NOT NULL',
    );
    const personal = texts.map(({ text }) => text).filter(isPersonal);
    if (personal.length === 0) return;
    await sql.query(
      `UPDATE attention SET note = CASE WHEN note = ANY($1) THEN $2 ELSE note END,
         message = CASE WHEN message = ANY($1) THEN $2 ELSE message END
       WHERE note = ANY($1) OR message = ANY($1)`,
      [personal, 'This text was erased with an order that it mentioned.'],
    );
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

  async dismissAll({ note, ids, ...wanted }: BulkDismissal, actor: string): Promise<Dismissed> {
    if (!ids && Object.keys(wanted).length === 0) {
      const message = 'Say which items: give ids, kind, provider or orderId.';
      throw new InvalidInput([{ path: '/ids', code: 'required', message }]);
    }
    const { affected = 0 } = await this.database.manager.update(
      AttentionItem,
      { ...BY_STATUS.open, ...wanted, ...(ids && { id: In(ids) }) },
      { dismissedAt: () => 'clock_timestamp()', dismissedBy: actor, note },
    );
    return { dismissed: affected };
  }

  /** Closed and dismissed items alike. */
  async deleteOld(olderThanDays: number, most: number): Promise<void> {
    await this.database.query(
      `DELETE FROM attention WHERE id IN (
         SELECT id FROM attention WHERE coalesce(closed_at, dismissed_at) < now() - make_interval(days => $1) LIMIT $2 FOR UPDATE SKIP LOCKED)`,
      [olderThanDays, most],
    );
  }

  countOpen(): Promise<{ kind: string; items: number }[]> {
    return this.database.query(
      'SELECT kind, count(*)::int AS items FROM attention WHERE closed_at IS NULL AND dismissed_at IS NULL GROUP BY kind',
    );
  }

  private async upsert(sql: Sql, cause: Cause, members: number | null): Promise<string | undefined> {
    const { key, kind, message, provider, orderId, taskId, notificationId, subscriptionId } = cause;
    const [id, fault] = [newId(), sha256(cause.fault ?? message)];
    await sql.prepared(END_DISMISSAL, [key, fault]);
    const about = [provider, orderId, taskId, notificationId, subscriptionId];
    const [row] = await sql.prepared<{ id: string }>(RAISE, [id, key, kind, message, fault, ...about, members]);
    if (row?.id === id) this.logger.warn({ kind, provider, orderId, taskId, notificationId }, 'a person is needed');
    return row?.id;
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
    notifications: item.members ?? undefined,
    subscriptionId: item.subscriptionId ?? undefined,
    openedAt: item.openedAt.toISOString(),
    closedAt: item.closedAt?.toISOString(),
    dismissedBy: item.dismissedBy ?? undefined,
    note: item.note ?? undefined,
  };
}
