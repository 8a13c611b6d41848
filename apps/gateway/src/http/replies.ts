import type { FastifyReply } from 'fastify';
import { InvalidInput, type OrderView, type TaskView } from '#model';
import { presented, type Created } from '#orders';
import type { Providers } from '#providers';
import type { Page } from '#query';

export function listed<T>(reply: FastifyReply, { rows, total, isCapped }: Page<T>): T[] {
  void reply.header('X-Total-Count', total).header('X-Result-Count', rows.length);
  if (isCapped) void reply.header('X-Total-Count-Capped', 'true');
  return rows;
}

/** Runs a list. If it finds nothing and its `provider` is not a configured one, that is a fault and not an empty page. */
export async function byProvider<Filter extends { provider?: string }, T>(
  providers: Providers,
  filter: Filter,
  list: (filter: Filter) => Promise<Page<T>>,
): Promise<Page<T>> {
  const provider = filter.provider?.toLowerCase();
  const page = await list(provider === undefined ? filter : { ...filter, provider });
  if (provider === undefined || page.total > 0 || providers.find(provider)) return page;
  const message = `There is no such provider. There are: ${providers.ids().join(', ')}.`;
  throw new InvalidInput([{ path: '?provider', code: 'invalidValue', params: { allowed: providers.ids() }, message }]);
}

export function created(
  reply: FastifyReply,
  publicUrl: string,
  { resource, replayed }: Created<OrderView | TaskView>,
): object {
  const linked = presented(publicUrl, resource);
  void reply.header('Location', linked.href);
  if (replayed) void reply.header('Idempotent-Replayed', 'true');
  return linked;
}

export function etagOf(revision: number): string {
  return `"${revision}"`;
}

/** A proxy that compresses may have weakened the tag, and some clients drop its quotes. */
export function matchesEtag(ifMatch: string | undefined, revision: number): boolean {
  return ifMatch?.split(',').some((tag) => ['*', String(revision)].includes(tag.trim().replace(/^W\/|"/g, ''))) ?? true;
}
