import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { OrderUpdate, Report } from '#model';
import { OrderStore, whyNot, type Entry, type Verdict } from '#orders';
import { isOutage, Settings } from '#platform';
import {
  outgoingTask,
  placedOrder,
  type Outcome,
  type Provider,
  type ProviderReply,
  type ProviderRequest,
} from '#providers';
import { afterFailure, type Attempt } from './after-failure.js';
import { dueCommand } from './due-command.js';
import { ProviderCalls, type Subject } from './provider-calls.js';
import { requestFor } from './request-for.js';
import { replyEntry, requestEntry } from './timeline-entries.js';

/** A provider may answer one request with "repeat it like this", but not without end. */
const MAX_REQUESTS = 4;
/** How long a reply is held in memory while Postgres is away. After that the attempt counts as unknown. */
const RECORD_PATIENCE_MS = 45_000;

/** Sends an order or a task: claim and commit, send with no transaction open, record. */
@Injectable()
export class Sender {
  constructor(
    private readonly store: OrderStore,
    private readonly calls: ProviderCalls,
    private readonly settings: Settings,
  ) {}

  async send(provider: Provider, orderId: string): Promise<void> {
    const unready = await provider.transport.prepare();
    const attempt = await this.claim(provider, orderId);
    if (attempt) await this.record(orderId, await this.carryOut(attempt, unready));
  }

  private async claim(provider: Provider, orderId: string): Promise<Attempt | undefined> {
    let attempt: Attempt | undefined;
    await this.store.change(orderId, (order) => {
      const due = dueCommand(this.store, order, 'send');
      if (!due) return undefined;
      const { task, taskId, sending } = due;
      // A repeat of something that may have arrived goes ahead: only the provider can say whether it did.
      const why =
        task &&
        !(sending.uncertain && requestFor(provider, order, task).repeatable) &&
        whyNot(provider, order, task.kind, task);
      if (why)
        return {
          updates: [
            { type: 'refused', taskId, attempt: sending.attempts, reasons: [{ code: 'wrongMoment', text: why }] },
          ],
        };

      const request = requestFor(provider, order, task);
      const sendBy = Date.now() + this.settings.leaseMs;
      attempt = { ...due, provider, order, request, sendBy, number: sending.attempts + 1 };
      return {
        updates: [{ type: 'claimed', taskId, until: sendBy + provider.account.timeoutMs }],
        entries: [requestEntry(request, taskId)],
      };
    });
    return attempt;
  }

  private async carryOut(attempt: Attempt, unready: Outcome | undefined): Promise<Verdict> {
    const { provider, order, taskId, sendBy } = attempt;
    const subject: Subject = { provider, orderId: order.id, taskId, purpose: taskId ? 'task' : 'order' };
    const entries: Entry[] = [];
    const end = (updates: OrderUpdate[]): Verdict => ({ updates, entries });
    let { request } = attempt;
    let call = await this.calls.observe(subject, async () => unready ?? provider.transport.send(request, sendBy));

    for (let requests = 1; ; requests++) {
      const { outcome } = call;
      const read = outcome.kind === 'accepted' ? readReply(attempt, outcome.reply) : undefined;
      if (outcome.kind === 'accepted' && !read) {
        call.outcome = { ...outcome, kind: 'unknown', problem: `${outcome.problem}, but the body cannot be read` };
      }
      entries.push(replyEntry(call.outcome, taskId));
      if (!read) return end(afterFailure(attempt, call));
      if ('report' in read) return end([{ type: 'replied', ...read, taskId, seen: order.progress.notifications }]);
      if (requests === MAX_REQUESTS)
        return end(afterFailure(attempt, { ...call, outcome: { kind: 'notTaken', problem: outcome.problem } }));

      request = read.next;
      entries.push(requestEntry(request, taskId));
      call = await this.calls.observe(subject, () => provider.transport.call(request, sendBy));
    }
  }

  /** The reply may be the only word of this order that we ever get, so it is worth waiting for the database. */
  private async record(orderId: string, verdict: Verdict): Promise<void> {
    const deadline = Date.now() + RECORD_PATIENCE_MS;
    for (;;) {
      try {
        await this.store.change(orderId, () => verdict);
        return;
      } catch (error) {
        if (!isOutage(error) || Date.now() > deadline) throw error;
        await sleep(250);
      }
    }
  }
}

function readReply(
  { provider: { adapter }, order, task }: Attempt,
  reply: ProviderReply,
): { report: Report; decisive?: boolean } | { next: ProviderRequest } | undefined {
  if (task) return adapter.tasks.readReply(outgoingTask(order, task), placedOrder(order, task), reply, new Date());
  const report = adapter.readOrder(reply.body, reply.headers);
  return report && { report };
}
