import { Injectable } from '@nestjs/common';
import type { ParsedNotification } from '#adapter';
import { decodeAnyway } from '#input';
import { LeavingLineService, ProductReportService } from '#inventory';
import { findTask, isDiscarded, isFarAhead, isSecondCopy, type Order, type Report, type Statement } from '#model';
import { OrderMatchRepository, OrderStore, WrongLinkService, type OrderWrite } from '#orders';
import { openedOrder } from '#planning';
import { Clock, timeOfId, type Transaction } from '#platform';
import { UnmappedService } from '#providers';
import { keysNamedBy, productKey } from './awaited-keys.js';
import { namingReport } from './naming-report.js';
import { notificationProblem, type LostOrder } from './notification-problems.js';
import type { NotificationEntity } from './notification.entity.js';

export interface RoutingResult {
  status: Exclude<NotificationEntity['status'], 'received'>;
  orderId?: string;
  problem?: Statement;
  awaits?: string[];
  /** Set if the notification carries our reference for an order that the gateway does not have. */
  lostOrder?: LostOrder;
  /** Its order already has an attention item for the same cause, so the notification needs none. */
  explained?: boolean;
  /** True if the notification is about an erased order or its line, so that its body must be erased too. */
  erase?: boolean;
}

export type OrderNotification = ParsedNotification & { about: 'order' };

export interface Received {
  provider: string;
  receivedAt: number;
  body: Buffer;
  /** The id of the order to which it has been applied before, if it is being replayed. */
  appliedTo?: string;
}

/** Matches anything that could be an id: 5 to 100 word characters or hyphens, including at least one digit. */
const ID_LIKE = /(?<![\w-])(?=[\w-]{0,99}\d)[\w-]{5,100}(?![\w-])/g;
const MAX_IDS_TRIED = 200;

/** Finds the order or product that a notification is about, and applies its report to that. */
@Injectable()
export class NotificationRoutingService {
  constructor(
    private readonly store: OrderStore,
    private readonly matches: OrderMatchRepository,
    private readonly wrongLinks: WrongLinkService,
    private readonly products: ProductReportService,
    private readonly lines: LeavingLineService,
    private readonly unmapped: UnmappedService,
    private readonly clock: Clock,
  ) {}

  async route(transaction: Transaction, received: Received, parsed: ParsedNotification): Promise<RoutingResult> {
    switch (parsed.about) {
      case 'order':
        return this.toOrder(transaction, received, parsed);
      case 'product':
        return this.toProduct(transaction, received, parsed);
      case 'unknown':
        return this.unreadable(transaction, received, parsed);
    }
  }

  /**
   * Locks and returns each report's order. An entry is undefined if the order is unknown, already locked, or too large
   * to share a transaction.
   */
  async lockFreeOrders(
    transaction: Transaction,
    provider: string,
    reports: readonly Report[],
  ): Promise<(Order | undefined)[]> {
    if (reports.length === 0) return [];
    const found = await this.matches.matchAll(transaction, provider, reports);
    const free = await this.store.lockFree(
      transaction,
      found.flatMap((match) => match?.id ?? []),
    );
    return found.map((match) => match && free.get(match.id));
  }

  /** Works out what a notification does to its locked order. The caller saves that. */
  async prepare(
    transaction: Transaction,
    order: Order,
    { provider, receivedAt, appliedTo }: Received,
    { at, eventId, report }: OrderNotification,
  ): Promise<{ write: OrderWrite; result: RoutingResult }> {
    const attention = await this.wrongLinks.check(transaction, order, report);
    if (attention) {
      const awaits = keysNamedBy(provider, report);
      const problem = notificationProblem('linkedElsewhere', { orderId: order.id });
      return {
        write: this.store.prepare(order, { updates: [{ type: 'flagged', attention }] }),
        result: { status: 'unmatched', orderId: attention.subject, awaits, explained: true, problem },
      };
    }
    const withLine = await this.lines.withLine(transaction, order, report);
    const write = this.store.prepare(order, {
      updates: [{ type: 'notified', at, eventId, receivedAt, isReplay: appliedTo === order.id, report: withLine }],
    });
    return { write, result: resultFor(write.after, report) };
  }

  /**
   * Looks for an order's id in an unreadable body, so that the notification appears on that order's timeline and is
   * erased with the order.
   */
  async unreadable(
    transaction: Transaction,
    { provider, body }: Received,
    { problem, providerOrderId }: { problem: Statement; providerOrderId?: string },
  ): Promise<RoutingResult> {
    const ids = [...new Set(decodeAnyway(body).match(ID_LIKE))].slice(0, MAX_IDS_TRIED);
    const found =
      (await this.matches.match(transaction, provider, { providerOrderId })) ??
      (await this.matches.mentioned(transaction, provider, ids));
    if (found) return found.erased ? ERASED : { status: 'unreadable', orderId: found.id, problem };
    return { status: 'unreadable', problem };
  }

  private async toProduct(
    transaction: Transaction,
    { provider, receivedAt }: Received,
    { product, at }: ParsedNotification & { about: 'product' },
  ): Promise<RoutingResult> {
    transaction.afterCommit(() => this.unmapped.count(provider, product.unmapped));
    const awaits = [productKey(provider, product.id)];
    if (!product.ours) return { status: 'ignored', awaits, problem: notificationProblem('othersProduct') };
    const time = at === undefined || isFarAhead(at, receivedAt) ? receivedAt : at;
    // Update the order before the product, because every writer locks an order before its products.
    const made = product.orders?.findLast(({ action = 'add' }) => action === 'add');
    const order = made && (await this.lockOrder(transaction, provider, made.providerOrderId));
    const report = made && order && namingReport(order, made.itemId, product);
    if (order && report)
      await this.store.save(transaction, order, { updates: [{ type: 'notified', at: undefined, receivedAt, report }] });
    // If the order is not known yet, await its id, so that linking or adopting it later requeues this notification.
    if (made && !order) awaits.push(...keysNamedBy(provider, { providerOrderId: made.providerOrderId }));
    const { isErased } = await this.products.record(transaction, provider, product, { at: time, receivedAt });
    return isErased ? { status: 'applied', erase: true } : { status: 'applied', awaits };
  }

  private async lockOrder(
    transaction: Transaction,
    provider: string,
    providerOrderId: string,
  ): Promise<Order | undefined> {
    const found = await this.matches.match(transaction, provider, { providerOrderId });
    return found && this.store.lock(transaction, found.id);
  }

  private async toOrder(
    transaction: Transaction,
    received: Received,
    parsed: OrderNotification,
  ): Promise<RoutingResult> {
    const [{ provider }, { report, opened }] = [received, parsed];
    let found = await this.matches.match(transaction, provider, report);
    if (!found && opened && report.providerOrderId !== undefined) {
      // If another notification opens the same order concurrently, this insert waits for that one and does nothing.
      await this.store.insert(
        openedOrder(provider, report.providerOrderId, opened, this.clock.date()),
        {},
        undefined,
        transaction,
      );
      found = await this.matches.match(transaction, provider, report);
    }
    if (found?.erased) return ERASED;
    const order = found && (await this.store.lock(transaction, found.id));
    if (!order) return { status: 'unmatched', awaits: keysNamedBy(provider, report), ...whyUnknown(report) };
    const { write, result } = await this.prepare(transaction, order, received, parsed);
    await this.store.saveAll(transaction, [write]);
    return result;
  }
}

/** The routing result for a report, judged from the order after the report was applied. */
function resultFor({ id: orderId, provider, progress }: Order, report: Report): RoutingResult {
  const unapplied = (status: RoutingResult['status'], problem: Statement): RoutingResult => ({
    status,
    orderId,
    awaits: keysNamedBy(provider, report),
    problem,
  });
  if (isDiscarded(progress, report.providerOrderId)) return unapplied('ignored', notificationProblem('discardedCopy'));
  if (isSecondCopy(progress, report))
    return { ...unapplied('unmatched', notificationProblem('secondCopy')), explained: true };
  if (report.task && !findTask(progress, report.task))
    return unapplied('unmatched', notificationProblem('unknownTask'));
  return { status: 'applied', orderId };
}

function whyUnknown({ reference = '', providerOrderId }: Report): Pick<RoutingResult, 'problem' | 'lostOrder'> {
  const placedAt = timeOfId(reference);
  if (placedAt === undefined) return { problem: notificationProblem('unknownOrder') };
  const lostOrder = {
    reference,
    placedAt: new Date(placedAt).toISOString(),
    providerOrderId: providerOrderId?.slice(0, 100),
  };
  return { problem: notificationProblem('lostOrder', lostOrder), lostOrder };
}

const ERASED: RoutingResult = { status: 'ignored', erase: true, problem: notificationProblem('deletedOrder') };
