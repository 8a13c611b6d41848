import type { FastifyReply } from 'fastify';
import type { OrderView, TaskView } from '#model';
import { presented, type Created } from '#orders';
import type { Page } from '#query';

export function listed<T>(reply: FastifyReply, { rows, total }: Page<T>): T[] {
  void reply.header('X-Total-Count', total).header('X-Result-Count', rows.length);
  return rows;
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
