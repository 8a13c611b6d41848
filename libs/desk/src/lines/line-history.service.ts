import { Injectable } from '@nestjs/common';
import { pageOf, type Paging } from '#input';
import { changesAt, LineResolver, linesOf, LineStore, lineWith, stepsOf } from '#inventory';
import { OrderEventRepository } from '#orders';
import type { Page } from '#query';
import type { LineHistoryEntry } from './line.dto.js';

@Injectable()
export class LineHistoryService {
  constructor(
    private readonly resolver: LineResolver,
    private readonly store: LineStore,
    private readonly orderEvents: OrderEventRepository,
  ) {}

  /** Oldest first. It has nothing of an earlier customer whose line had the same id. */
  async page(provider: string, name: string, paging: Paging): Promise<Page<LineHistoryEntry>> {
    const { root } = await this.resolver.getLine(provider, name);
    const { facts } = await this.store.find(provider, { names: [root.id] });
    const line = lineWith(root.id, linesOf(facts));
    const steps = line ? stepsOf(line) : [];
    const { skip, take } = pageOf(paging);
    const shown = steps.slice(skip, skip + take);
    const placers = await this.orderEvents.findPlacers(shown.flatMap(({ orderId }) => orderId ?? []));
    const rows = shown.map(({ at, noticedAt, source, orderId, actor, note }, index) => ({
      // An erasure is filed at the time of the line's last fact, so that it stays with that customer's tenancy.
      at: at > 0 ? new Date(source === 'erasure' ? noticedAt : at).toISOString() : undefined,
      source,
      orderId,
      actor: actor ?? placers.get(orderId ?? '') ?? (source === 'inventory' ? provider : undefined),
      note,
      changes: changesAt(steps, skip + index),
    }));
    return { rows, total: steps.length };
  }
}
