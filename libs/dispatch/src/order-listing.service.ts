import { Injectable } from '@nestjs/common';
import type { Listed, ListedOrder, Lookup } from '#adapter';
import { AttentionService, attentionStatement } from '#attention';
import { isLive, LeavingLineService, LineResolver, type InstalledProduct } from '#inventory';
import { DAY_MS, isFinal, type Report } from '#model';
import { noSuchOrder, OrderMatchRepository, OrderStore } from '#orders';
import { openedOrder } from '#planning';
import { Clock, Database, isOutage, Logger, PeriodicJob } from '#platform';
import {
  isWithheld,
  ProviderStateRepository,
  type Lane,
  type ListingState,
  type Outcome,
  type Provider,
} from '#providers';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { OrderList } from './order-list.js';

/** A list with more pages is continued in the next round, from the saved offset. */
const PAGES_PER_ROUND = 50;
const RECENT_MS = 30 * DAY_MS;
const MAX_LOOK_MS = 60_000;
const ROUNDS_TO_TELL = 3;

type Listing = NonNullable<Lookup['openedOrders']>;
type Trouble = Pick<Outcome, 'problem'> & Partial<Pick<Outcome, 'kind'>>;

/**
 * Lists a provider's orders once every `POLL_MS`, to find orders that the provider opened itself and whose
 * notifications were lost.
 */
@Injectable()
export class OrderListingService {
  private readonly jobs: PeriodicJob[] = [];
  private stopping = false;

  constructor(
    private readonly store: OrderStore,
    private readonly matches: OrderMatchRepository,
    private readonly resolver: LineResolver,
    private readonly lines: LeavingLineService,
    private readonly states: ProviderStateRepository,
    private readonly breaker: CircuitBreakerService,
    private readonly attention: AttentionService,
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {}

  start(provider: Provider): void {
    const listing = provider.adapter.lookup?.openedOrders;
    if (!listing) return;
    const job = new PeriodicJob(`list ${provider.id}`, Math.min(provider.pollMs, MAX_LOOK_MS), this.logger, () =>
      this.run(provider, listing),
    );
    this.jobs.push(job);
    job.start();
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await Promise.all(this.jobs.map((job) => job.stop()));
  }

  private async run(provider: Provider, listing: Listing): Promise<void> {
    const { id } = provider;
    const isHeldUp = async (lane: Lane): Promise<boolean> => (await this.breaker.admission(id, lane)).lets !== 'all';
    if ((await isHeldUp('read')) || (await isHeldUp('write'))) return;
    const state = await this.states.claimListing(id, provider.pollMs);
    if (!state) return;

    const list = new OrderList(provider, listing, state.listOffset);
    let trouble: Trouble | undefined;
    for (let pages = 0; pages < PAGES_PER_ROUND && !this.stopping; pages++) {
      const step = await list.next();
      if ('failed' in step && isWithheld(step.failed)) return;
      if ('rows' in step) {
        trouble = (await this.adoptAll(provider, step.rows)) ?? trouble;
        continue;
      }
      if ('failed' in step) trouble = step.failed;
      // After a failure too, so that a page that always fails does not keep us from those before it.
      list.offset = 0;
      break;
    }
    await this.finishRound(
      id,
      { listOffset: list.offset, listFailures: trouble ? state.listFailures + 1 : 0 },
      trouble,
    );
  }

  /** A person is told at once if the provider refuses the request, and of any other trouble once it has lasted. */
  private async finishRound(provider: string, state: ListingState, trouble: Trouble | undefined): Promise<void> {
    const key = `listing:${provider}`;
    await this.states.save(provider, state);
    if (!trouble) return this.attention.close(this.database, [key]);
    const { kind, problem } = trouble;
    this.logger.warn({ provider, problem }, 'its orders could not be listed');
    if (kind !== 'refused' && kind !== 'misconfigured' && state.listFailures < ROUNDS_TO_TELL) return;
    const unlisted = attentionStatement('ordersNotListed', { provider, problem });
    await this.attention.raise(this.database, { ...unlisted, key, provider });
  }

  /** Goes on after an order that cannot be stored, so that it does not block the rest of the list. */
  private async adoptAll({ id: provider }: Provider, rows: Listed<ListedOrder>['rows']): Promise<Trouble | undefined> {
    let trouble: Trouble | undefined;
    for (const { raw, read } of rows) {
      try {
        if (read) await this.adopt(provider, read, raw);
      } catch (error) {
        if (isOutage(error)) throw error;
        this.logger.error({ provider, error }, 'a listed order could not be stored');
        trouble = { problem: 'one of its orders could not be stored, and the log has the cause' };
      }
    }
    return trouble;
  }

  private async adopt(provider: string, { report, opened }: ListedOrder, row: unknown): Promise<void> {
    const { providerOrderId } = report;
    if (providerOrderId === undefined) return;
    if ((await this.matches.match(this.database, provider, report)) ?? (await this.isHistory(provider, report))) return;
    const order = openedOrder(provider, providerOrderId, opened, this.clock.date());
    await this.database.transaction(async (transaction) => {
      // The insert is skipped if a notification has created the same order in the meantime.
      if (!(await this.store.insert(order, {}, undefined, transaction))) return;
      const locked = (await this.store.lock(transaction, order.id)) ?? noSuchOrder();
      await this.store.save(transaction, locked, {
        updates: [{ type: 'replied', report: await this.lines.withLine(transaction, locked, report), seen: 0 }],
        entries: [{ kind: 'reply', summary: 'The order was found in the provider’s list.', detail: { body: row } }],
      });
    });
  }

  /**
   * True if a listed order is old history, which is not stored. That is so if it ended more than `RECENT_MS` ago,
   * unless it completed and so terminated a product that our inventory still shows as live.
   *
   * Product ids get reused, so the live product may be a later one with the same id. It is taken to be a later one if
   * it began after the order ended, or was imported as live more than `RECENT_MS` after that.
   */
  private async isHistory(provider: string, { state, dates, items = [] }: Report): Promise<boolean> {
    const date = dates?.completionDate ?? dates?.cancellationDate ?? dates?.requestedCompletionDate;
    if (!state || !isFinal(state.state) || !date || Date.parse(date) > this.clock.now() - RECENT_MS) return false;
    if (state.state !== 'completed') return true;
    const ended = items.flatMap(({ item, productId }) => (item?.action === 'delete' ? (productId ?? []) : []));
    const isStillShown = (product: InstalledProduct): boolean =>
      isLive(product) &&
      // A provider may state a start that is still to come, so the earlier of the two dates counts.
      Date.parse([product.startDate, product.assumed?.startDate].filter(Boolean).sort()[0] ?? date) <=
        Date.parse(date) + DAY_MS &&
      Date.parse(product.importedAt ?? date) <= Date.parse(date) + RECENT_MS;
    return !(await this.resolver.findProducts(ended, provider)).some(({ product }) => isStillShown(product));
  }
}
