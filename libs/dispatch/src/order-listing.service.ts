import { Injectable } from '@nestjs/common';
import { object, type Lookup } from '#adapter';
import { AttentionService, attentionStatement } from '#attention';
import { isLive, LeavingLineService, LineResolver, type InstalledProduct } from '#inventory';
import { DAY_MS, isFinal, same, type Report } from '#model';
import { noSuchOrder, OrderMatchRepository, OrderStore } from '#orders';
import { openedOrder } from '#planning';
import { Clock, Database, isOutage, Logger, PeriodicJob } from '#platform';
import { ProviderStateRepository, type Lane, type Outcome, type Provider } from '#providers';
import { CircuitBreakerService } from './circuit-breaker.service.js';

const PAGE_SIZE = 100;
/** A list with more pages is continued in the next round, from the saved offset. */
const PAGES_PER_ROUND = 50;
const RECENT_MS = 30 * DAY_MS;
const MAX_LOOK_MS = 60_000;

type Listing = NonNullable<Lookup['openedOrders']>;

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
    const { id, transport } = provider;
    const isHeldUp = async (lane: Lane): Promise<boolean> => (await this.breaker.admission(id, lane)).lets !== 'all';
    if ((await isHeldUp('read')) || (await isHeldUp('write'))) return;
    let offset = await this.states.claimListing(id, provider.pollMs);
    if (offset === undefined) return;

    let previous: unknown;
    for (let pages = 0; pages < PAGES_PER_ROUND && !this.stopping; pages++) {
      const outcome = await transport.call(listing.page(offset, PAGE_SIZE), {
        isPaused: () => this.breaker.isPaused(id),
      });
      const rows = outcome.kind === 'accepted' ? outcome.reply.body : undefined;
      // Some providers refuse an offset beyond the end of their list.
      if (!Array.isArray(rows) && (offset === 0 || outcome.kind === 'notTaken' || outcome.kind === 'unknown'))
        return this.failed(provider, outcome);
      // A provider that ignores the offset returns the same page again, which ends the list. A short page does not,
      // because a provider may cap its page size.
      if (!Array.isArray(rows) || rows.length === 0 || same(object(rows[0]).id, previous)) {
        offset = 0;
        break;
      }
      for (const row of rows) {
        await this.adopt(provider, listing, row).catch((error: unknown) => {
          if (isOutage(error)) throw error;
          // Log and go on, so that one bad order does not block the rest of the list.
          this.logger.error({ provider: id, error }, 'a listed order could not be stored');
        });
      }
      previous = object(rows[0]).id;
      offset += rows.length;
    }
    await this.states.save(id, { listOffset: offset });
    await this.attention.close(this.database, [`listing:${id}`]);
  }

  /**
   * A transient failure is only logged, and the next round tries again. If the provider refuses the request, an
   * attention item is raised, because the orders that the provider opens could then go unnoticed.
   */
  private async failed({ id }: Provider, { kind, problem }: Outcome): Promise<void> {
    this.logger.warn({ provider: id, problem }, 'its orders could not be listed');
    if (kind === 'notTaken' || kind === 'unknown') return;
    const unlisted = attentionStatement('ordersNotListed', { provider: id, problem });
    await this.attention.raise(this.database, { ...unlisted, key: `listing:${id}`, provider: id });
  }

  private async adopt({ id: provider }: Provider, listing: Listing, row: unknown): Promise<void> {
    const found = listing.read(row);
    const providerOrderId = found?.report.providerOrderId;
    if (!found || providerOrderId === undefined) return;
    const { report, opened } = found;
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
