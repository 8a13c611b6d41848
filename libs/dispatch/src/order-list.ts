import { object, type Listed, type ListedOrder, type Lookup } from '#adapter';
import { same } from '#model';
import type { Outcome, Provider } from '#providers';

/** A page that fails in a way that its size could cause is asked for again in the next of these sizes. */
const PAGE_SIZES = [100, 25, 5, 1];

type Page = Listed<ListedOrder>;

export type Step = { rows: Page['rows'] } | { end: true } | { failed: Outcome };

/** Reads a provider's list of orders page by page, from an offset. */
export class OrderList {
  private sizes = PAGE_SIZES;
  private last?: Page;

  constructor(
    private readonly provider: Provider,
    private readonly page: NonNullable<Lookup['openedOrders']>,
    public offset: number,
  ) {}

  async next(): Promise<Step> {
    const [size = 1, ...smaller] = this.sizes;
    const outcome = await this.provider.executor.run({ operation: this.page(this.offset, size), purpose: 'list' });
    if (outcome.kind === 'accepted') return this.take(outcome.result, outcome);
    if (this.isBeyondEnd(outcome)) return { end: true };
    if (smaller.length === 0 || !mayBeTooLarge(outcome)) return { failed: outcome };
    this.sizes = smaller;
    return this.next();
  }

  /** A short page does not end the list, because a provider may cap its page size. */
  private take(page: Page, outcome: Outcome): Step {
    const firstIdOf = (each: Page | undefined): unknown => object(each?.rows[0]?.raw).id;
    // A provider that ignores the offset returns the same page again.
    if (page.rows.length === 0 || (this.last && same(firstIdOf(page), firstIdOf(this.last)))) {
      const problem = `it gave ${this.offset} of its ${page.total ?? 0} orders, and no further page`;
      return (page.total ?? 0) > this.offset ? { failed: { ...outcome, problem } } : { end: true };
    }
    this.last = page;
    this.offset += page.rows.length;
    return { rows: page.rows };
  }

  /** Some providers refuse an offset beyond the end of their list. */
  private isBeyondEnd({ reply }: Outcome): boolean {
    return (
      this.offset > 0 && [400, 404, 416, 422].includes(reply?.status ?? 0) && !((this.last?.total ?? 0) > this.offset)
    );
  }
}

/** The page may have timed out, passed our limit on a reply's size, or had more rows than the provider allows. */
function mayBeTooLarge({ kind, reply }: Outcome): boolean {
  return reply ? [400, 413, 422, 500, 502, 504].includes(reply.status) : kind === 'unknown';
}
