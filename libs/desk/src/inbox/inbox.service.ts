import { Injectable } from '@nestjs/common';
import { AttentionService, type Dismissed } from '#attention';
import { pageOf } from '#input';
import { chunks, Forbidden } from '#model';
import {
  decision,
  OpenWorkRepository,
  OrderRepository,
  OrderStore,
  possibleResolutions,
  TimelineRepository,
} from '#orders';
import { whyNot } from '#planning';
import { Clock, Database } from '#platform';
import { Providers } from '#providers';
import type { Page } from '#query';

import { ORDERS_AT_ONCE, OrderSummaryService } from '../orders/order-summary.service.js';
import { summariseTask } from '../orders/task-summary.js';
import { InboxDismissalRepository } from './inbox-dismissal.repository.js';
import type { InboxCounts, InboxDismissal, InboxFilter, InboxItem } from './inbox.dto.js';
import { byUrgency, type Ranked, type Waiting } from './urgency.js';

/**
 * The desk's inbox: everything that waits for us. Items are computed, not stored, so each lasts as long as its cause.
 */
@Injectable()
export class InboxService {
  constructor(
    private readonly work: OpenWorkRepository,
    private readonly attention: AttentionService,
    private readonly dismissals: InboxDismissalRepository,
    private readonly orders: OrderRepository,
    private readonly store: OrderStore,
    private readonly summaries: OrderSummaryService,
    private readonly timeline: TimelineRepository,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async list(filter: InboxFilter): Promise<Page<InboxItem>> {
    const { kind, provider, orderId } = filter;
    const wanted = (await this.waiting(orderId)).filter(
      (item) => (!kind || item.kind === kind) && (!provider || item.provider === provider),
    );
    const { skip, take } = pageOf(filter);
    const page = byUrgency(wanted, this.clock.now()).slice(skip, skip + take);
    const rows: InboxItem[] = [];
    for (const some of chunks(page, ORDERS_AT_ONCE)) rows.push(...(await this.fillIn(some)));
    return { rows, total: wanted.length };
  }

  async count(): Promise<InboxCounts> {
    const counts = { question: 0, leaving: 0, refused: 0, late: 0, attention: 0 };
    for (const { kind } of await this.waiting()) counts[kind]++;
    return counts;
  }

  /** Dismisses inbox items. Skips those that no longer exist, and the questions of open orders. */
  async dismiss({ ids, note }: InboxDismissal, by: { name: string; isOperator: boolean }): Promise<Dismissed> {
    const wanted = new Set(ids);
    const items = (await this.waiting()).filter(({ id, canDismiss }) => canDismiss && wanted.has(id));
    if (!by.isOperator && items.some(({ attentionKind }) => attentionKind))
      throw new Forbidden('Only an operator can dismiss a late order or an attention item.');
    let dismissed = 0;
    for (const item of items) dismissed += Number(await this.dismissOne(item, note, by.name));
    return { dismissed };
  }

  private dismissOne(
    { id, kind, orderId, taskId, attentionKind }: Waiting,
    note: string,
    actor: string,
  ): Promise<boolean> {
    return this.database.transaction(async (transaction) => {
      const order = orderId === undefined ? undefined : await this.store.lock(transaction, orderId);
      const isNew = attentionKind
        ? await this.attention.dismissIn(transaction, id, note, actor)
        : await this.dismissals.add(transaction, id);
      const entries = [
        { ...decision('inboxItemDismissed', { actor, note, itemKind: kind }), taskId, detail: { note } },
      ];
      if (isNew && order) await this.store.save(transaction, order, { updates: [], entries, actor });
      return isNew;
    });
  }

  private async waiting(orderId?: string): Promise<Waiting[]> {
    const [asking, leaving, refused, overdue, attention] = await Promise.all([
      this.work.questions(orderId),
      this.work.leaving(orderId),
      this.work.refusedTasks(orderId),
      this.work.pastTheirDate(orderId),
      this.attention.listOpen(orderId),
    ]);
    const asked = new Set(asking.map((row) => row.orderId));
    const dueDates = new Map<string | null, number>(overdue.map((row) => [row.orderId, row.since]));
    const derived: Waiting[] = [
      // No provider closes a question on a completed order, so a person must be able to dismiss that question.
      ...asking.map(({ isLeaving, isOpen, deadline, ...row }): Waiting => ({
        id: `question-${row.orderId}${isOpen ? '' : '-after'}`,
        kind: isLeaving ? 'leaving' : 'question',
        deadline: deadline ?? undefined,
        canDismiss: !isOpen,
        ...row,
      })),
      ...leaving.flatMap((row) =>
        asked.has(row.orderId)
          ? []
          : ({ ...row, id: `leaving-${row.orderId}`, kind: 'leaving', canDismiss: true } as const),
      ),
      ...refused.map((row) => ({ ...row, id: `refused-${row.taskId}`, kind: 'refused', canDismiss: true }) as const),
    ];
    const dismissed = await this.dismissals.among(derived.flatMap(({ id, canDismiss }) => (canDismiss ? id : [])));
    return [
      ...derived.filter(({ id }) => !dismissed.has(id)),
      // Hide the `questionUnanswered` reminder if the question itself is already in the inbox.
      ...attention
        .filter((item) => item.kind !== 'questionUnanswered' || !asked.has(item.orderId ?? ''))
        .map((item): Waiting => ({
          id: item.id,
          kind: item.kind === 'orderOverdue' ? 'late' : 'attention',
          since: (item.kind === 'orderOverdue' ? dueDates.get(item.orderId) : undefined) ?? item.openedAt.getTime(),
          canDismiss: true,
          provider: item.provider ?? undefined,
          orderId: item.orderId ?? undefined,
          taskId: item.taskId ?? undefined,
          attentionKind: item.kind,
        })),
    ];
  }

  private async fillIn(page: readonly Ranked[]): Promise<InboxItem[]> {
    const orders = await this.orders.findMany([...new Set(page.flatMap(({ orderId }) => orderId ?? []))]);
    const summaries = await this.summaries.summarise(orders);
    const attention = await this.attention.findMany(page.flatMap(({ id, attentionKind }) => (attentionKind ? id : [])));
    const notes = await this.timeline.latestNotes(orders.map(({ id }) => id));
    return page.map(({ id, kind, urgency, canDismiss, provider, ...item }) => {
      const order = orders.find((each) => each.id === item.orderId);
      const account = this.providers.find(provider ?? '');
      const task = order?.progress.tasks.find((each) => each.id === item.taskId);
      const note = notes.find(({ orderId }) => orderId === item.orderId);
      return {
        ...{ id, kind, urgency, canDismiss, provider },
        since: new Date(item.since).toISOString(),
        dueBy: new Date(item.dueBy).toISOString(),
        isDeadline: item.deadline !== undefined,
        order: summaries.find((each) => each.id === item.orderId),
        task: task && summariseTask(task, account),
        allowedTasks: order && account ? account.dialect.taskKinds.filter((each) => !whyNot(account, order, each)) : [],
        resolutions: order ? possibleResolutions(order, task, false) : [],
        note: note && { ...note, at: note.at.toISOString() },
        attention: attention.find((each) => each.id === id),
      };
    });
  }
}
