import { Injectable } from '@nestjs/common';
import type { Lookup, ProviderReply, ProviderRequest } from '#adapter';
import { isObject, type Failure, type Report, type Task } from '#model';
import { OrderMatchRepository, type NewTimelineEntry } from '#orders';
import { Clock } from '#platform';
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
  request(reference: string): ProviderRequest;
  read(row: unknown): Report | undefined;
  referenceOf(report: Report): string | undefined;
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
    const search: Search = {
      request: (reference) => lookup.ordersByReference(reference),
      read: (row) => context.provider.adapter.readOrder(row),
      referenceOf: (report) => report.reference,
    };
    return this.prove(context, search, lookup.filterIsDocumented ? undefined : 'order', entries);
  }

  task(
    context: CallContext,
    { filterIsDocumented }: Lookup,
    tasks: NonNullable<Lookup['tasks']>,
    { kind }: Task,
    entries: NewTimelineEntry[],
  ): Promise<LookupResult> {
    const search: Search = {
      request: (reference) => tasks.byReference(kind, reference),
      read: (row) => tasks.read(kind, row),
      referenceOf: (report) => report.task?.reference,
    };
    return this.prove(
      context,
      search,
      filterIsDocumented ? undefined : kind === 'cancel' ? 'cancel' : 'change',
      entries,
    );
  }

  /**
   * If the provider does not document its filter, an empty list may only mean that the filter does not work. `control`
   * then says what to test it with: an empty list counts only if the same filter finds an order or task that the
   * provider is known to have.
   */
  private async prove(
    context: CallContext,
    search: Search,
    control: 'order' | 'cancel' | 'change' | undefined,
    entries: NewTimelineEntry[],
  ): Promise<LookupResult> {
    const result = await this.search(context, search, context.taskId ?? context.orderId, entries);
    if (result.result !== 'absent' || !control) return result;
    const { provider } = context;
    const known = await this.matches.findKnownId(
      provider.id,
      control,
      new Date(this.clock.now() - provider.account.settleMs),
    );
    if (!known)
      return { result: 'unproven', why: 'its list was empty, and there is nothing known yet to test the filter with' };
    const test = await this.search(context, search, known, entries);
    if (test.result === 'absent')
      return { result: 'unproven', why: 'its filter does not even find what it is known to have' };
    return test.result === 'found' ? result : test;
  }

  private async search(
    context: CallContext,
    search: Search,
    reference: string,
    entries: NewTimelineEntry[],
  ): Promise<LookupResult> {
    const own = context.taskId ?? context.orderId;
    const carries = (row: unknown, wanted: string): Report[] => {
      const report = search.read(row);
      return report && search.referenceOf(report) === wanted ? [report] : [];
    };
    const onlyOurs = ({ body }: ProviderReply): boolean =>
      rowsOf(body)?.every((row) => carries(row, own).length > 0) ?? false;
    const { outcome, failure } = await this.calls.ask(context, search.request(reference), entries, {
      mayKeep: onlyOurs,
    });
    if (outcome.kind !== 'accepted')
      return { result: 'unproven', why: `the look-up failed: ${outcome.problem}`, requestFailed: true, failure };

    const rows = rowsOf(outcome.reply.body);
    const reports = rows?.flatMap((row) => carries(row, reference)) ?? [];
    // A provider that ignores the filter may list the control among other rows by chance. So the control counts as
    // found only if no other row comes with it.
    if (reports.length > 0 && (reference === own || reports.length === rows?.length))
      return { result: 'found', reports };
    if (rows?.length === 0 && !(Number(outcome.reply.headers['x-total-count']) > 0)) return { result: 'absent' };
    return {
      result: 'unproven',
      why: rows ? 'it ignored the filter on our reference' : 'its reply to the look-up is not a list',
    };
  }
}

function rowsOf(body: unknown): unknown[] | undefined {
  if (Array.isArray(body)) return body as unknown[];
  return isObject(body) && body.id !== undefined ? [body] : undefined;
}
