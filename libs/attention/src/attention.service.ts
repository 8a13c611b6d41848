import { Injectable } from '@nestjs/common';
import { pageOf } from '#input';
import { Conflict, faultOf, InvalidInput, NotFound } from '#model';
import { Logger, Metrics, sha256, type Queryable, type Transaction } from '#platform';
import type { Page } from '#query';
import type { Attention, AttentionFilter, BulkDismissal, Dismissed } from './attention.dto.js';
import { ATTENTION_KINDS, AttentionEntity } from './attention.entity.js';
import {
  AttentionRepository,
  type AttentionContent,
  type AttentionLinks,
  type OpenItem,
} from './attention.repository.js';

export interface NewAttentionItem extends AttentionContent, AttentionLinks {
  /**
   * Identifies what is wrong. Set it if params can change while the problem stays the same, so that a dismissal
   * survives such a change.
   */
  fault?: string;
}

/** Manages attention items: problems that the gateway cannot resolve by itself, and that need a person. */
@Injectable()
export class AttentionService {
  constructor(
    private readonly items: AttentionRepository,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    metrics.gauge('attention_open', 'Open attention items.', ['kind'], async () => {
      const counts = await items.countOpen();
      return ATTENTION_KINDS.map((kind) => [{ kind }, counts.find((row) => row.kind === kind)?.items ?? 0]);
    });
  }

  /** Opens an item, or updates the open one. A dismissed item stays hidden for a week, unless its fault changes. */
  async raise(db: Queryable, item: NewAttentionItem): Promise<void> {
    await this.upsert(db, item, null);
  }

  /** Raises the item for a group of notifications, and increments its member count. Returns the item's id. */
  addMember(db: Queryable, item: NewAttentionItem): Promise<string | undefined> {
    return this.upsert(db, item, 1);
  }

  /** Decrements an item's member count once for each occurrence of its id in `ids`. An item closes at zero. */
  removeMembers(db: Queryable, ids: readonly string[]): Promise<void> {
    return this.items.removeMembers(db, ids);
  }

  /** As `removeMembers`, for erased notifications. An item with no members left is deleted, along with its note. */
  async eraseMembers(transaction: Transaction, ids: readonly string[]): Promise<void> {
    await this.items.removeMembers(transaction, ids);
    await this.items.deleteEmpty(transaction, ids);
  }

  /** Erases each note, and each message about notifications, for which `isPersonal` is true. */
  async eraseTexts(transaction: Transaction, isPersonal: (text: string) => boolean): Promise<void> {
    const personal = (await this.items.freeTexts(transaction)).filter(isPersonal);
    if (personal.length > 0)
      await this.items.replaceTexts(transaction, personal, 'This text was erased with an order that it mentioned.');
  }

  eraseOrder(transaction: Transaction, orderId: string): Promise<void> {
    return this.items.deleteOfOrder(transaction, orderId);
  }

  close(db: Queryable, keys: readonly string[]): Promise<void> {
    return this.items.close(db, keys);
  }

  /** Closes every item of this kind except those with one of `keys`, whose causes still exist. */
  closeOthers(kind: AttentionEntity['kind'], keys: readonly string[]): Promise<void> {
    return this.items.closeOthers(kind, keys);
  }

  /** Raises `items`, and closes every other open item of this kind. */
  async keepOnly(db: Queryable, kind: AttentionEntity['kind'], items: readonly NewAttentionItem[]): Promise<void> {
    for (const item of items) await this.raise(db, item);
    await this.closeOthers(
      kind,
      items.map(({ key }) => key),
    );
  }

  async list(filter: AttentionFilter): Promise<Page<Attention>> {
    const { status = 'open', offset, limit, ...wanted } = filter;
    const [items, total] = await this.items.page(status, wanted, pageOf(filter));
    return { rows: items.map(present), total };
  }

  listOpen(orderId?: string): Promise<OpenItem[]> {
    return this.items.findOpen(orderId);
  }

  async findMany(ids: readonly string[]): Promise<Attention[]> {
    return (await this.items.findMany(ids)).map(present);
  }

  async dismiss(id: string, note: string, actor: string): Promise<Attention> {
    const dismissed = await this.items.dismiss({ ids: [id] }, note, actor);
    const item = await this.items.find(id);
    if (!item) throw new NotFound('There is no attention item with this id.');
    const { status } = present(item);
    if (dismissed === 0) throw new Conflict('notOpen', `The item is already ${status}.`, { params: { status } });
    return present(item);
  }

  /** Dismisses an item inside the caller's transaction. Returns false if it was not open. */
  async dismissIn(transaction: Transaction, id: string, note: string, actor: string): Promise<boolean> {
    return (await this.items.dismiss({ ids: [id] }, note, actor, transaction)) > 0;
  }

  async dismissAll({ note, ids, ...wanted }: BulkDismissal, actor: string): Promise<Dismissed> {
    if (!ids && Object.keys(wanted).length === 0) {
      const message = 'Say which items: give ids, kind, provider or orderId.';
      throw new InvalidInput([{ path: '/ids', code: 'required', message }]);
    }
    return { dismissed: await this.items.dismiss({ ids, ...wanted }, note, actor) };
  }

  private async upsert(db: Queryable, item: NewAttentionItem, members: number | null): Promise<string | undefined> {
    const { kind, provider, orderId, taskId, notificationId } = item;
    const hashes = { fault: sha256(faultOf(item)), releasedFault: sha256(item.fault ?? item.message) };
    const { id, isNew } = await this.items.upsert(db, { ...item, ...hashes, members });
    if (isNew) this.logger.warn({ kind, provider, orderId, taskId, notificationId }, 'a person is needed');
    return id;
  }
}

function present(item: AttentionEntity): Attention {
  return {
    id: item.id,
    kind: item.kind,
    code: item.code ?? undefined,
    params: item.params ?? undefined,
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
