import { Injectable } from '@nestjs/common';
import type { Listed, Lookup, Operation } from '#adapter';
import type { Failure, Report, Task } from '#model';
import { OrderMatchRepository, type NewTimelineEntry } from '#orders';
import { Clock, newId, timeOfId } from '#platform';
import type { Provider } from '#providers';
import { ProviderCallService, type CallContext } from './provider-call.service.js';

/**
 * `absent`: the provider's reply shows that it has no copy. `unproven`: the reply shows neither that nor the opposite.
 */
export type LookupResult =
  | { result: 'found'; reports: Report[] }
  | { result: 'absent' }
  /** `requestFailed` is set if the look-up got no usable reply, so that the next one may yet prove something. */
  | { result: 'unproven'; why: string; requestFailed?: boolean; failure?: Failure };

interface Search {
  of: 'order' | 'cancel' | 'change';
  operation(reference: string): Operation<Listed<Report>>;
}

/** Asks a provider for an order or task by our reference, and believes only what the reply proves. */
@Injectable()
export class LookupService {
  constructor(
    private readonly calls: ProviderCallService,
    private readonly matches: OrderMatchRepository,
    private readonly clock: Clock,
  ) {}

  order(context: CallContext, lookup: Lookup, entries: NewTimelineEntry[]): Promise<LookupResult> {
    return this.prove(context, { of: 'order', operation: lookup.ordersByReference }, entries);
  }

  /** Looks up an order that the provider is known to have, to see whether its filter works. */
  async knownOrder(context: CallContext, lookup: Lookup, entries: NewTimelineEntry[]): Promise<LookupResult> {
    const search: Search = { of: 'order', operation: lookup.ordersByReference };
    // A provider that ignores the filter finds the order too, so a reference that it cannot have must find nothing.
    const nothing = await this.search(context, search, newId(), entries);
    return nothing.result === 'unproven' ? nothing : this.searchKnown(context, search, context.orderId, entries);
  }

  /** A provider may take `SETTLE_MS` to list what is new, so an empty list before that does not count against it. */
  isSettled({ account }: Provider, reference: string): boolean {
    return (timeOfId(reference) ?? Infinity) + account.settleMs < this.clock.now();
  }

  task(
    context: CallContext,
    tasks: NonNullable<Lookup['tasks']>,
    { kind }: Task,
    entries: NewTimelineEntry[],
  ): Promise<LookupResult> {
    const of = kind === 'cancel' ? 'cancel' : 'change';
    return this.prove(context, { of, operation: (reference) => tasks.byReference(kind, reference) }, entries);
  }

  /**
   * If the provider's filter is not proven, an empty list may only mean that the filter does not work. It then counts
   * only if the same filter finds a control: an order or task that the provider is known to have.
   */
  private async prove(context: CallContext, search: Search, entries: NewTimelineEntry[]): Promise<LookupResult> {
    const { provider, orderId, task } = context;
    const result = await this.search(context, search, task?.id ?? orderId, entries);
    if (result.result !== 'absent' || provider.hasProvenFilter) return result;
    const settledBy = new Date(this.clock.now() - provider.account.settleMs);
    const control = await this.matches.findKnownId(provider.id, search.of, settledBy);
    if (!control)
      return { result: 'unproven', why: 'its list was empty, and there is nothing known yet to test the filter with' };
    const test = await this.searchKnown(context, search, control, entries);
    if (test.result === 'absent')
      return { result: 'unproven', why: 'its filter does not even find what it is known to have' };
    return test.result === 'found' ? result : test;
  }

  private searchKnown(
    context: CallContext,
    search: Search,
    reference: string,
    entries: NewTimelineEntry[],
  ): Promise<LookupResult> {
    const isSettled = this.isSettled(context.provider, reference);
    return this.search(isSettled ? { ...context, purpose: 'control' } : context, search, reference, entries);
  }

  private async search(
    context: CallContext,
    search: Search,
    reference: string,
    entries: NewTimelineEntry[],
  ): Promise<LookupResult> {
    const own = context.task?.id ?? context.orderId;
    const carrying = (wanted: string, { rows }: Listed<Report>): Report[] =>
      rows.flatMap(({ read }) =>
        read && (search.of === 'order' ? read : read.task)?.reference === wanted ? read : [],
      );
    const isAllOurs = (listed?: Listed<Report>): boolean =>
      !!listed && carrying(own, listed).length === listed.rows.length;
    const { outcome, failure } = await this.calls.ask(context, search.operation(reference), entries, isAllOurs);
    if (outcome.kind !== 'accepted')
      return { result: 'unproven', why: `the look-up failed: ${outcome.problem}`, requestFailed: true, failure };

    const { rows, total = 0 } = outcome.result;
    const reports = carrying(reference, outcome.result);
    // A provider that ignores the filter may list the control among other rows by chance. So the control counts as
    // found only if no other row comes with it.
    if (reports.length > 0 && (reference === own || reports.length === rows.length))
      return { result: 'found', reports };
    if (rows.length === 0 && total <= 0) return { result: 'absent' };
    return { result: 'unproven', why: 'it ignored the filter on our reference' };
  }
}
