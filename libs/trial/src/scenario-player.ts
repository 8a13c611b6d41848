import type { Dialect, Scenario, ScenarioStep } from '#adapter';
import type { LookupTest } from '#dispatch';
import { same, type JsonObject, type OrderView, type TaskView } from '#model';
import { ORDERING_API, type TimelineEntry } from '#orders';
import { workingDayAfter } from '#planning';
import { fingerprint, newId } from '#platform';
import { describeOrder, describeReasons, describeStep, judge, type Verdict } from './expectations.js';
import { Refused, type GatewayClient } from './gateway-client.js';
import { filled } from './placeholders.js';
import { taskOf, type TaskStep } from './task-step.js';
import type { DoneStep, Posted, ScenarioState, Standing, TrialFolder } from './trial-folder.js';

const ORDERS = `${ORDERING_API}/productOrder`;
const TASKS = { cancel: `${ORDERING_API}/cancelProductOrder`, change: `${ORDERING_API}/changeProductOrder` };
const PLACING = 'The order is placed';

type Played = Verdict & Pick<DoneStep, 'taskId' | 'providerTaskId'>;

/** Thrown while a product that a body names has no id. */
class NoProductId extends Error {}

/** Takes a scenario as far as it can go now. It never waits, and never posts the same order or task twice. */
export class ScenarioPlayer {
  constructor(
    private readonly client: GatewayClient,
    private readonly folder: TrialFolder,
    private readonly dialect: Dialect,
  ) {}

  async play(scenario: Scenario): Promise<Standing> {
    const state = this.folder.open(scenario.name);
    // The file may have been corrected since the last run.
    const edited = state.done.findIndex(({ step }, index) => !same(step, scenario.steps[index]));
    if (edited >= 0) state.done.length = edited;

    let expected = PLACING;
    try {
      const orderId = state.order?.id ?? (await this.place(scenario, state));
      for (const step of scenario.steps.slice(state.done.length)) {
        expected = describeStep(step);
        const played = await this.playStep(step, scenario, state, orderId);
        if (played.result !== 'passed') return { result: played.result, expected, found: played.found };
        const { at = new Date().toISOString(), taskId, providerTaskId } = played;
        state.done.push({ step, at, taskId, providerTaskId });
      }
      return { result: 'passed' };
    } catch (error) {
      if (error instanceof NoProductId) return { result: 'waiting', expected, found: error.message };
      if (!(error instanceof Refused)) throw error;
      return { result: 'failed', expected, found: `The gateway answered ${error.status}: ${error.message}` };
    }
  }

  private async place(scenario: Scenario, state: ScenarioState): Promise<string> {
    const { provider } = this.folder.state;
    state.order ??= this.folder.newRequest({
      ...(await this.fill(scenario.order, scenario)),
      provider,
      externalId: `TRIAL-${newId()}`,
    });
    return this.post(ORDERS, state.order, () => delete state.order);
  }

  private async playStep(step: ScenarioStep, scenario: Scenario, state: ScenarioState, id: string): Promise<Played> {
    const order = await this.client.get<OrderView>(`${ORDERS}/${id}`);
    Object.assign(state, { providerOrderId: order.providerOrder.id, orderedAt: order.orderDate });
    state.outcome = describeOrder(order);
    const task = taskOf(step);
    if (!task && !('lookUp' in step)) {
      const timeline = await this.client.get<TimelineEntry[]>(`/gateway/v1/orders/${id}/timeline`);
      return judge(step, order, timeline, state.done.at(-1)?.at ?? '');
    }
    // A cancellation would withdraw an order that is still queued, and the provider would see neither.
    if (!['confirmed', 'refused', 'withdrawn'].includes(order.providerOrder.submission))
      return { result: 'waiting', found: state.outcome };
    return task ? this.sendTask(task, scenario, state) : this.lookUp(id);
  }

  private async sendTask(step: TaskStep, scenario: Scenario, state: ScenarioState): Promise<Played> {
    const { type, body, endsAs } = step;
    const isAlike = ({ step: done }: DoneStep): boolean =>
      taskOf(done)?.type === type && same(taskOf(done)?.body, body);
    const key = `${type} ${fingerprint(body)} ${state.done.filter(isAlike).length}`;
    const posted = (state.tasks[key] ??= this.folder.newRequest({
      ...(await this.fill(body, scenario)),
      productOrder: { id: state.order?.id },
    }));
    const taskId = posted.id ?? (await this.post(TASKS[type], posted, () => Reflect.deleteProperty(state.tasks, key)));
    const task = await this.client.get<TaskView>(`${TASKS[type]}/${taskId}`);
    if (task.state === endsAs)
      return { result: 'passed', at: task.requestDate, taskId, providerTaskId: task.providerTask.id };
    const result = task.state === 'done' || task.state === 'terminatedWithError' ? 'failed' : 'waiting';
    return { result, found: `The task ${taskId} is ${task.state}${describeReasons(task.stateReason)}` };
  }

  private async lookUp(orderId: string): Promise<Verdict> {
    const { result, problem = '' } = await this.client.post<LookupTest>(`/gateway/v1/orders/${orderId}/lookup`);
    if (result === 'found') return { result: 'passed' };
    return { result: result === 'notYet' ? 'waiting' : 'failed', found: `It was not found: ${problem}.` };
  }

  /** A request that the gateway refuses has left no trace. So it is forgotten, and the next run builds it from the file. */
  private async post(path: string, posted: Posted, forget: () => unknown): Promise<string> {
    this.folder.save();
    try {
      posted.id = (await this.client.post<{ id: string }>(path, posted.body, posted.idempotencyKey)).id;
      return posted.id;
    } catch (error) {
      if (error instanceof Refused) forget();
      throw error;
    } finally {
      this.folder.save();
    }
  }

  private async fill(body: JsonObject, { line = '' }: Scenario): Promise<JsonObject> {
    const lineOrderId = this.folder.find(line)?.order?.id;
    const items = lineOrderId ? (await this.client.get<OrderView>(`${ORDERS}/${lineOrderId}`)).productOrderItem : [];
    return filled(body, (placeholder) => {
      if (placeholder.kind === 'day') return workingDayAfter(Date.now(), placeholder.days, this.dialect);
      const itemId = placeholder.kind === 'product' ? placeholder.itemId : '';
      const productId = items.find(({ id }) => id === itemId)?.product?.id;
      if (productId === undefined) throw new NoProductId(`The item ${itemId} of ${line} has no product id yet.`);
      return productId;
    });
  }
}
