import { Injectable } from '@nestjs/common';
import { NotFound, type Order, type Plan } from '#model';
import type { Page } from '#query';
import type { TimelineEntry, TimelinePaging } from './timeline.dto.js';
import { NotificationsPort } from '../storing/notifications.port.js';
import { OrderStore } from '../storing/order.store.js';
import {
  TimelineRepository,
  type ByteLimits,
  type TimelineRow,
  type TimelineSource,
} from '../repositories/timeline.repository.js';

const PAGE = 1000;
const PAGE_LIMITS: ByteLimits = { each: 256 * 1024, all: 2 * 1024 * 1024 };
const NO_LIMITS: ByteLimits = { each: 2 ** 30, all: 2 ** 30 };

/** Everything that happened to an order, merged from its timeline entries, its events and its notifications. */
@Injectable()
export class TimelineService {
  constructor(
    private readonly store: OrderStore,
    private readonly timeline: TimelineRepository,
    private readonly notifications: NotificationsPort,
  ) {}

  async page(orderId: string, { offset = 0, limit = PAGE }: TimelinePaging): Promise<Page<TimelineEntry>> {
    const order = await this.store.get(orderId);
    const { rows, total } = await this.timeline.page(await this.sourceOf(order), PAGE_LIMITS, offset, limit);
    const bodies = await this.bodiesOf(rows);
    return { rows: rows.map((row) => present(row, bodies, order.plan, PAGE_LIMITS.each)), total };
  }

  async entry(orderId: string, id: string): Promise<TimelineEntry> {
    const order = await this.store.get(orderId);
    const row = await this.timeline.find(await this.sourceOf(order), NO_LIMITS, id);
    if (!row) throw new NotFound('This order’s timeline has no such entry.');
    return present(row, await this.bodiesOf([row]), order.plan, NO_LIMITS.each);
  }

  private async sourceOf({ id, plan }: Order): Promise<TimelineSource> {
    return {
      orderId: id,
      isExpanded: plan.expanded !== undefined,
      notifications: await this.notifications.summaries(id),
    };
  }

  private bodiesOf(rows: readonly TimelineRow[]): Promise<Map<string, unknown>> {
    const shown = rows.filter(({ omittedBytes }) => omittedBytes === null);
    return this.notifications.bodies(shown.flatMap(({ notificationId }) => notificationId ?? []));
  }
}

function present(row: TimelineRow, bodies: ReadonlyMap<string, unknown>, plan: Plan, mostBytes: number): TimelineEntry {
  const entry: TimelineEntry = {
    id: row.id,
    at: row.at.toISOString(),
    kind: row.kind,
    summary: row.summary,
    code: row.code ?? undefined,
    params: row.params ?? undefined,
    actor: row.actor ?? undefined,
    taskId: row.taskId ?? undefined,
    notificationId: row.notificationId ?? undefined,
    detail: row.notificationId ? bodies.get(row.notificationId) : (row.detail ?? undefined),
    omittedBytes: row.omittedBytes ?? undefined,
  };
  if (row.kind !== 'expansion') return entry;
  const detail = { order: plan.expanded, links: plan.links };
  const bytes = Buffer.byteLength(JSON.stringify(detail));
  const summary = `The order became ${plan.links.length} of the provider's own items.`;
  return Object.assign(entry, { summary }, bytes > mostBytes ? { omittedBytes: bytes } : { detail });
}
