import { Injectable } from '@nestjs/common';
import { NotFound, type Order, type Plan } from '#model';
import { Settings } from '#platform';
import { Providers } from '#providers';
import type { Page } from '#query';
import { harEntries } from './har-entries.js';
import type { Har } from './har.dto.js';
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
const HAR_ENTRIES = 10_000;
const HAR_LIMITS: ByteLimits = { each: 2 * 1024 * 1024, all: 16 * 1024 * 1024 };
const NO_LIMITS: ByteLimits = { each: 2 ** 30, all: 2 ** 30 };

/** Everything that happened to an order, merged from its timeline entries, its events and its notifications. */
@Injectable()
export class TimelineService {
  constructor(
    private readonly store: OrderStore,
    private readonly timeline: TimelineRepository,
    private readonly notifications: NotificationsPort,
    private readonly providers: Providers,
    private readonly settings: Settings,
  ) {}

  async page(orderId: string, { offset = 0, limit = PAGE }: TimelinePaging): Promise<Page<TimelineEntry>> {
    const order = await this.store.get(orderId);
    return this.read(order, await this.sourceOf(order), PAGE_LIMITS, offset, limit);
  }

  /** The order's requests, replies and notifications as an HTTP Archive. `version` is the gateway's. */
  async exchanges(orderId: string, version: string): Promise<Har> {
    const order = await this.store.get(orderId);
    const source = await this.sourceOf(order);
    const { rows, total } = await this.read(order, source, HAR_LIMITS, 0, HAR_ENTRIES);
    const listeners = new Map<string | undefined, string | null>(source.notifications.map((n) => [n.id, n.listener]));
    const entries = harEntries(rows, {
      // A HAR file needs whole URLs, also for a provider that is no longer configured.
      baseUrl: this.providers.find(order.provider)?.account.values.BASE_URL ?? `https://${order.provider}.invalid`,
      webhookUrl: (id) => {
        const listener = listeners.get(id);
        const below = listener ? `/listener/${encodeURIComponent(listener)}` : '';
        return `${this.settings.publicUrl}/webhooks/${order.provider}${below}`;
      },
    });
    const cut =
      total > rows.length ? ` Only the first ${rows.length} of its ${total} timeline entries are covered.` : '';
    const comment = `Order ${order.id}. Credentials, and headers from an adjustments file, are left out.${cut}`;
    return { log: { version: '1.2', creator: { name: 'order-gateway', version }, entries, comment } };
  }

  async entry(orderId: string, id: string): Promise<TimelineEntry> {
    const order = await this.store.get(orderId);
    const row = await this.timeline.find(await this.sourceOf(order), NO_LIMITS, id);
    if (!row) throw new NotFound('This order’s timeline has no such entry.');
    return present(row, await this.bodiesOf([row]), order.plan, NO_LIMITS.each);
  }

  private async read(
    { plan }: Order,
    source: TimelineSource,
    limits: ByteLimits,
    offset: number,
    limit: number,
  ): Promise<Page<TimelineEntry>> {
    const { rows, total } = await this.timeline.page(source, limits, offset, limit);
    const bodies = await this.bodiesOf(rows);
    return { rows: rows.map((row) => present(row, bodies, plan, limits.each)), total };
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
