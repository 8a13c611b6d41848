import { Injectable } from '@nestjs/common';
import type { Lookup, ProviderReply, ProviderRequest } from '#adapter';
import { isObject, type Failure, type Report, type Task } from '#model';
import { OrderFinder, type Entry } from '#orders';
import { Clock } from '#platform';
import { ProviderCalls, type Subject } from './provider-calls.js';

export type Finding =
  | { result: 'found'; reports: Report[] }
  | { result: 'absent' }
  /** `passing` if the look-up itself failed, so that another may do better. */
  | { result: 'unproven'; why: string; passing?: boolean; failure?: Failure };

interface Search {
  request(reference: string): ProviderRequest;
  read(row: unknown): Report | undefined;
  referenceOf(report: Report): string | undefined;
}

/** Asks a provider for an order or task by our reference, and believes only what the reply proves. */
@Injectable()
export class LookUp {
  constructor(
    private readonly calls: ProviderCalls,
    private readonly finder: OrderFinder,
    private readonly clock: Clock,
  ) {}

  order(subject: Subject, lookup: Lookup, entries: Entry[]): Promise<Finding> {
    const search: Search = {
      request: (reference) => lookup.ordersByReference(reference),
      read: (row) => subject.provider.adapter.readOrder(row),
      referenceOf: (report) => report.reference,
    };
    return this.prove(subject, search, lookup.filterIsDocumented ? undefined : 'order', entries);
  }

  task(
    subject: Subject,
    { filterIsDocumented }: Lookup,
    tasks: NonNullable<Lookup['tasks']>,
    { kind }: Task,
    entries: Entry[],
  ): Promise<Finding> {
    const search: Search = {
      request: (reference) => tasks.byReference(kind, reference),
      read: (row) => tasks.read(kind, row),
      referenceOf: (report) => report.task?.reference,
    };
    return this.prove(
      subject,
      search,
      filterIsDocumented ? undefined : kind === 'cancel' ? 'cancel' : 'change',
      entries,
    );
  }

  /** With `control`, an empty list counts only if the same filter finds something that the provider is known to have. */
  private async prove(
    subject: Subject,
    search: Search,
    control: 'order' | 'cancel' | 'change' | undefined,
    entries: Entry[],
  ): Promise<Finding> {
    const finding = await this.search(subject, search, subject.taskId ?? subject.orderId, entries);
    if (finding.result !== 'absent' || !control) return finding;
    const { provider } = subject;
    const known = await this.finder.known(provider.id, control, new Date(this.clock.now() - provider.account.settleMs));
    if (!known)
      return { result: 'unproven', why: 'its list was empty, and there is nothing known yet to test the filter with' };
    const test = await this.search(subject, search, known, entries);
    if (test.result === 'absent')
      return { result: 'unproven', why: 'its filter does not even find what it is known to have' };
    return test.result === 'found' ? finding : test;
  }

  private async search(subject: Subject, search: Search, reference: string, entries: Entry[]): Promise<Finding> {
    const own = subject.taskId ?? subject.orderId;
    const carries = (row: unknown, wanted: string): Report[] => {
      const report = search.read(row);
      return report && search.referenceOf(report) === wanted ? [report] : [];
    };
    const onlyOurs = ({ body }: ProviderReply): boolean =>
      rowsOf(body)?.every((row) => carries(row, own).length > 0) ?? false;
    const { outcome, failure } = await this.calls.ask(subject, search.request(reference), entries, {
      mayKeep: onlyOurs,
    });
    if (outcome.kind !== 'accepted')
      return { result: 'unproven', why: `the look-up failed: ${outcome.problem}`, passing: true, failure };

    const rows = rowsOf(outcome.reply.body);
    const reports = rows?.flatMap((row) => carries(row, reference)) ?? [];
    // A provider that ignores the filter may list the control by chance, so that must come alone.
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
