import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import {
  Conflict,
  distinct,
  InvalidInput,
  RequestError,
  same,
  sentContent,
  type Order,
  type OrderContent,
  type Plan,
  type Statement,
  type StoredWarning,
  type Task,
} from '#model';
import { Clock, Database, type Queryable } from '#platform';
import { Providers } from '#providers';
import { datesPassedSince } from './date-warnings.js';
import { draftOrder } from './draft-order.js';
import { Amendment } from './expansion/amendment.js';
import { refuseIfFaulty } from './findings.js';
import { itemFaults } from './items.js';
import { withDueDate } from './order-dates.js';
import { planPatchAfterSending } from './patch/after-sending.js';
import { checkKeptPlan, isEdited, unsentIn } from './patch/kept-plan.js';
import type { Patch } from './patch/read-patch.js';
import { replanned } from './patch/sent-content.js';
import { PlanningService } from './planning.service.js';
import { whyNot } from './task-rules.js';
import { offersInTask } from './unknown-offers.js';
import { sortUnsent, unsentFaults } from './unsent-values.js';

/** What is about to be sent: a task, or else the order itself. `why` is set if it can no longer be sent. */
export interface Leaving {
  task?: Task;
  why?: Statement;
}

/** Plans an accepted order or task again: when it is patched, and when its wait is over. It stores nothing. */
@Injectable()
export class ReplanningService {
  constructor(
    private readonly planning: PlanningService,
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /**
   * A patched order that has not been sent is planned and checked like a new one. But if the catalogue or its line has
   * changed since it was accepted, it keeps its items, unless the patch names another offer, product or value.
   */
  async planPatchBeforeSending(order: Order, patch: Patch): Promise<Plan> {
    const provider = this.providers.of(order);
    const kept = replanned(order.plan, patch.content, provider, this.catalog);
    if (!kept || (await this.plansAsBefore(order))) {
      const plan = await this.planAgain(order, patch.content, placedAt(order));
      return { ...plan, warning: distinct([...plan.warning, ...patch.warnings]) };
    }
    const request = { ...kept, dialect: provider.dialect };
    const unsent = sortUnsent(unsentIn(kept, provider), request).filter(({ path }) => isEdited(path, patch));
    refuseIfFaulty(itemFaults(patch.content.productOrderItem), unsentFaults(unsent, request, this.clock.now()));
    return checkKeptPlan(order, this.redated(order, kept, placedAt(order)), patch, provider, this.clock.now());
  }

  /** Throws if the patch would have changed the request that the provider got. */
  planPatchAfterSending(order: Order, patch: Patch): Plan {
    return planPatchAfterSending(order, patch, this.providers.of(order), this.catalog, this.clock.now());
  }

  /** The plan with which a held order leaves now. Throws if it can no longer be sent. */
  async planRelease(order: Order): Promise<Plan> {
    const now = this.clock.now();
    const plan = (await this.planning.isUpToDate(this.database, order))
      ? this.redated(order, order.plan, now)
      : await this.planUnchanged(order, now);
    const { dialect } = this.providers.of(order);
    const isDateSent = dialect.carries.order.includes('requestedCompletionDate');
    const passed = datesPassedSince(order.plan, dialect, now);
    refuseIfFaulty(passed.filter(({ code }) => isDateSent || code !== 'pastDate'));
    const isNew = (warning: StoredWarning): boolean => !order.plan.warning.some((known) => same(known, warning));
    const fresh = plan.warning.filter((warning) => warning.code !== 'pastDate' && isNew(warning));
    // The CRM's own list of parts no longer fits the line, and nobody would read a warning now.
    refuseIfFaulty(fresh.flatMap(({ code, ...doubt }) => (code === 'doubtfulPart' ? { ...doubt, code } : [])));
    return { ...plan, warning: [...order.plan.warning, ...fresh] };
  }

  /** A queued order keeps its plan, but its line may have ended while it waited, as during an outage. */
  async checkLeavingOrder(db: Queryable, order: Order): Promise<Leaving> {
    try {
      await this.planning.refuseIfEnded(db, order);
      return {};
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      return { why: { code: error.code, params: error.params, message: error.message } };
    }
  }

  /** A queued task as it is to be sent now. An amendment is expanded again, on top of those that were granted meanwhile. */
  planLeavingTask(order: Order, task: Task): Leaving {
    const provider = this.providers.of(order);
    const { tasks } = order.progress;
    const before = { ...order, progress: { ...order.progress, tasks: tasks.slice(0, tasks.indexOf(task)) } };
    const given = task.expanded && task.content.productOrderItem;
    const amendment = given && new Amendment(before, provider, this.catalog, given);
    const [fault] = [
      // An offer that was for sale when the task was accepted may still be ordered.
      ...(amendment?.faults.filter(({ code }) => code !== 'notSellable') ?? []),
      ...offersInTask(amendment?.items, this.catalog, provider),
      ...datesPassedSince(task, provider.dialect, this.clock.now()),
    ];
    return { task: { ...task, expanded: amendment?.items }, why: whyNot(provider, order, task.kind, task) ?? fault };
  }

  private redated(order: Order, plan: Plan, readyAt: number): Plan {
    const { dialect } = this.providers.of(order);
    return { ...plan, expanded: plan.expanded && withDueDate(plan.expanded, plan, readyAt, dialect) };
  }

  /** Whether today's catalogue and inventory give the order the request that it has. */
  private async plansAsBefore(order: Order): Promise<boolean> {
    const request = (plan: Plan): OrderContent => ({ ...sentContent(plan), provider: undefined });
    try {
      return same(request(await this.planUnchanged(order, placedAt(order))), request(order.plan));
    } catch (error) {
      if (error instanceof InvalidInput || error instanceof RequestError) return false;
      throw error;
    }
  }

  /** Plans the order as it is written. Throws if its line has ended. */
  private async planUnchanged(order: Order, readyAt: number): Promise<Plan> {
    await this.planning.refuseIfEnded(this.database, order);
    return this.planAgain(order, order.plan.content, readyAt);
  }

  private async planAgain({ id, provider, plan }: Order, content: OrderContent, readyAt: number): Promise<Plan> {
    const isAccepted = (offerId: string): boolean => plan.lines?.some(({ offer }) => offer?.id === offerId) ?? false;
    return (await this.planning.plan(id, draftOrder({ ...content, provider }), { isAccepted, readyAt })).plan;
  }
}

/** The time from which the date that the gateway picked for the order was counted. */
function placedAt({ orderDate, progress }: Order): number {
  return progress.releasedAt ?? Date.parse(orderDate);
}
