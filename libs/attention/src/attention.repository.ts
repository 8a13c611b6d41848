import { Injectable } from '@nestjs/common';
import { Any, In, IsNull, LessThan, Not, type FindOptionsWhere } from 'typeorm';
import { storableJson } from '#input';
import type { AttentionItem } from '#model';
import { columnsOf, type RowOf, Database, newId, type Queryable, type Transaction } from '#platform';
import { AttentionEntity } from './attention.entity.js';

const DISMISSAL_LASTS = '7 days';

// Closes a dismissed item whose fault has changed or whose dismissal has run out, so that RAISE opens a new one.
const END_DISMISSAL = `
  UPDATE attention SET closed_at = clock_timestamp()
  WHERE key = $1 AND closed_at IS NULL AND dismissed_at IS NOT NULL
    AND (fault <> ALL($2) OR dismissed_at < now() - interval '${DISMISSAL_LASTS}')`;

const RAISE = `
  INSERT INTO attention AS item
    (id, key, kind, code, params, message, fault, members, provider, order_id, task_id, notification_id, subscription_id)
  VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
  ON CONFLICT (key) WHERE closed_at IS NULL
  DO UPDATE SET code = $4, params = $5, message = $6, fault = $7, members = item.members + $8
    WHERE $8 IS NOT NULL OR (item.code, item.params, item.message, item.fault) IS DISTINCT FROM ($4, $5, $6, $7)
  RETURNING id`;

const LEAVE = `
  UPDATE attention item SET members = item.members - gone.members,
    closed_at = coalesce(closed_at, CASE WHEN item.members <= gone.members THEN clock_timestamp() END)
  FROM (SELECT id, count(*) AS members FROM unnest($1::text[]) AS id GROUP BY id) gone WHERE item.id = gone.id`;

const BY_STATUS: Record<string, FindOptionsWhere<AttentionEntity>> = {
  open: { closedAt: IsNull(), dismissedAt: IsNull() },
  dismissed: { dismissedAt: Not(IsNull()) },
  closed: { closedAt: Not(IsNull()), dismissedAt: IsNull() },
};

const OPEN_ITEM = columnsOf(AttentionEntity, 'id', 'kind', 'provider', 'orderId', 'taskId', 'openedAt');
export type OpenItem = RowOf<typeof OPEN_ITEM>;

const NOW = (): string => 'clock_timestamp()';

/** What an item says, and the key of its cause. */
export type AttentionContent = Pick<AttentionEntity, 'key' | 'kind'> &
  Pick<AttentionItem, 'code' | 'params' | 'message'>;

interface Raised extends AttentionContent, AttentionLinks, Pick<AttentionEntity, 'members'> {
  fault: string;
  /** The hash that release 0.3.0 stored for the same fault. A dismissal stays in force if it matches either hash. */
  releasedFault: string;
}

export type AttentionLinks = Partial<
  Record<'provider' | 'orderId' | 'taskId' | 'notificationId' | 'subscriptionId', string>
>;
type Selection = Partial<Pick<AttentionEntity, 'kind'>> & AttentionLinks;

@Injectable()
export class AttentionRepository {
  constructor(private readonly database: Database) {}

  /** Opens an item, or updates the open item with the same key. Returns no id if that item needed no update. */
  async upsert(db: Queryable, item: Raised): Promise<{ id?: string; isNew: boolean }> {
    const { key, kind, code, params, message, fault, releasedFault, members } = item;
    const id = newId();
    await db.prepared(END_DISMISSAL, [key, [fault, releasedFault]]);
    const content = [key, kind, code, params && storableJson(params), message, fault, members];
    const links = [item.provider, item.orderId, item.taskId, item.notificationId, item.subscriptionId];
    const [row] = await db.prepared<Pick<AttentionEntity, 'id'>>(RAISE, [id, ...content, ...links]);
    return { id: row?.id, isNew: row?.id === id };
  }

  async removeMembers(db: Queryable, ids: readonly string[]): Promise<void> {
    await db.prepared(LEAVE, [ids]);
  }

  async close(db: Queryable, keys: readonly string[]): Promise<void> {
    await db.manager.update(AttentionEntity, { key: Any(keys), closedAt: IsNull() }, { closedAt: NOW });
  }

  async closeOthers(kind: AttentionEntity['kind'], keys: readonly string[]): Promise<void> {
    await this.database.manager.update(
      AttentionEntity,
      { kind, key: Not(Any(keys)), closedAt: IsNull() },
      { closedAt: NOW },
    );
  }

  find(id: string): Promise<AttentionEntity | null> {
    return this.database.manager.findOneBy(AttentionEntity, { id });
  }

  findMany(ids: readonly string[]): Promise<AttentionEntity[]> {
    return this.database.manager.findBy(AttentionEntity, { id: Any(ids) });
  }

  /** The open items, of one order or of all. Their texts are left out, because there may be thousands. */
  findOpen(orderId: string | undefined): Promise<OpenItem[]> {
    const open = `SELECT ${OPEN_ITEM} FROM attention WHERE closed_at IS NULL AND dismissed_at IS NULL`;
    return orderId === undefined
      ? this.database.query(open)
      : this.database.query(`${open} AND order_id = $1`, [orderId]);
  }

  page(status: string, wanted: Selection, page: { skip: number; take: number }): Promise<[AttentionEntity[], number]> {
    return this.database.manager.findAndCount(AttentionEntity, {
      where: { ...BY_STATUS[status], ...wanted },
      order: { id: status === 'open' ? 'ASC' : 'DESC' },
      ...page,
    });
  }

  /** Returns how many open items matched. */
  async dismiss(
    { ids, ...wanted }: Selection & { ids?: string[] },
    note: string,
    dismissedBy: string,
    db: Queryable = this.database,
  ): Promise<number> {
    const { affected = 0 } = await db.manager.update(
      AttentionEntity,
      { ...BY_STATUS.open, ...wanted, ...(ids && { id: In(ids) }) },
      { dismissedAt: NOW, dismissedBy, note },
    );
    return affected;
  }

  countOpen(): Promise<(Pick<AttentionEntity, 'kind'> & { items: number })[]> {
    return this.database.query(
      'SELECT kind, count(*)::int AS items FROM attention WHERE closed_at IS NULL AND dismissed_at IS NULL GROUP BY kind',
    );
  }

  /** All dismissal notes and all messages about notifications: the texts that can name the customer of any order. */
  async freeTexts(transaction: Transaction): Promise<string[]> {
    const rows = await transaction.query<{ text: string }>(
      'SELECT note AS text FROM attention WHERE note IS NOT NULL UNION SELECT message FROM attention WHERE members IS NOT NULL',
    );
    return rows.map(({ text }) => text);
  }

  /** A message's params hold the same data as the message, so they are erased with it. */
  async replaceTexts({ manager }: Transaction, texts: readonly string[], replacement: string): Promise<void> {
    await manager.update(AttentionEntity, { note: Any(texts) }, { note: replacement });
    await manager.update(AttentionEntity, { message: Any(texts) }, { message: replacement, code: null, params: null });
  }

  async deleteEmpty({ manager }: Transaction, ids: readonly string[]): Promise<void> {
    await manager.delete(AttentionEntity, { id: Any(ids), members: LessThan(1) });
  }

  async deleteOfOrder({ manager }: Transaction, orderId: string): Promise<void> {
    await manager.delete(AttentionEntity, { orderId });
  }

  /** Deletes at most `most` items that were closed or dismissed longer ago than this. */
  async deleteOld(olderThanDays: number, most: number): Promise<void> {
    await this.database.query(
      `DELETE FROM attention WHERE id IN (
         SELECT id FROM attention WHERE coalesce(closed_at, dismissed_at) < now() - make_interval(days => $1) LIMIT $2 FOR UPDATE SKIP LOCKED)`,
      [olderThanDays, most],
    );
  }
}
