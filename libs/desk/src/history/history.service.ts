import { Injectable } from '@nestjs/common';
import { pageOf, type Paging } from '#input';
import { isObject, same, type JsonObject, type Order, type OrderEvent } from '#model';
import { OrderEventRepository, OrderStore, TimelineRepository, type EventFacts, type StoryRow } from '#orders';
import type { Page } from '#query';
import type { Change, HistoryEntry } from './history.dto.js';

const TYPES: Partial<Record<OrderEvent['type'], HistoryEntry['type']>> = {
  ProductOrderCreateEvent: 'placed',
  ProductOrderStateChangeEvent: 'state',
  ProductOrderAttributeValueChangeEvent: 'changed',
  ProductOrderInformationRequiredEvent: 'question',
  CancelProductOrderCreateEvent: 'taskRequested',
  ChangeProductOrderCreateEvent: 'taskRequested',
  CancelProductOrderStateChangeEvent: 'taskState',
  ChangeProductOrderStateChangeEvent: 'taskState',
};

const MOST_EACH = 10;

/** An order's history: its timeline without the HTTP exchanges, and with the values that each event changed. */
@Injectable()
export class HistoryService {
  constructor(
    private readonly store: OrderStore,
    private readonly timeline: TimelineRepository,
    private readonly events: OrderEventRepository,
  ) {}

  /** Newest first. */
  async page(orderId: string, paging: Paging): Promise<Page<HistoryEntry>> {
    const order = await this.store.get(orderId);
    const { rows, total } = await this.timeline.story(orderId, pageOf(paging));
    const events = await this.events.findFacts(
      orderId,
      rows.flatMap(({ eventSeq }) => eventSeq ?? []),
    );
    return { rows: rows.map((row) => entryOf(row, order, events)), total };
  }
}

function entryOf(row: StoryRow, { progress }: Order, events: readonly EventFacts[]): HistoryEntry {
  const type = (row.eventType && TYPES[row.eventType]) ?? 'decision';
  const task = progress.tasks.find(({ id }) => id === row.taskId);
  const entry = { id: row.id, at: row.at.toISOString(), type, actor: row.actor ?? undefined, taskKind: task?.kind };
  const event = events.find(({ seq }) => seq === row.eventSeq);
  // All events of one change store the same resulting order, so `before` is the latest earlier event that differs.
  const before =
    event && events.findLast(({ seq, facts }) => BigInt(seq) < BigInt(event.seq) && !same(facts, event.facts))?.facts;
  const state = row.state ?? undefined;
  switch (type) {
    case 'decision':
      return { ...entry, text: row.summary, code: row.code ?? undefined, params: row.params ?? undefined };
    case 'state':
      return { ...entry, state, reasons: event?.facts.stateReason };
    case 'taskState':
      return { ...entry, taskState: state, reasons: state === task?.state ? task?.reasons : undefined };
    case 'question':
      return {
        ...entry,
        questions: newIn(event?.facts.requiredAction, before?.requiredAction) as HistoryEntry['questions'],
      };
    case 'changed':
      // If release 0.3.0 or earlier expired the event, only its summary is left.
      if (row.fieldPath === null) return { ...entry, changes: [], text: row.summary };
      return { ...entry, changes: row.fieldPath.split(',').map((name) => changeOf(name, event?.facts, before)) };
    default:
      return entry;
  }
}

function changeOf(
  name: string,
  after: EventFacts['facts'] | undefined,
  before: EventFacts['facts'] | undefined,
): Change {
  if (name === 'productOrderItem') return { name, value: after && before && after.items - before.items };
  const [now, was] = [after, before].map((facts) => (facts as JsonObject | undefined)?.[name]);
  return { name, value: newIn(now, was) };
}

/** The entries of a list, or the attributes of an object, that differ from what it held before. */
function newIn(now: unknown, was: unknown): unknown {
  if (Array.isArray(now))
    return now.filter((entry) => ![was].flat().some((old) => same(old, entry))).slice(0, MOST_EACH);
  if (!isObject(now) || !isObject(was)) return now;
  return Object.fromEntries(Object.entries(now).filter(([name, value]) => !same(value, was[name])));
}
