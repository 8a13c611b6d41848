export const SLOW_MS = 10 * 60_000;
export const QUESTION_MS = 30 * 24 * 3_600_000;

const LONGEST_TIMER_MS = 2 ** 31 - 1;
const MAIN_LANE = 'order';

export interface Step {
  name: string;
  /** Handed to the step's action: a code, a task id. */
  arg?: string;
  /** The wait before this step, when it is not one `stepMs`. */
  waitMs?: number;
}

export interface Lane {
  steps: Step[];
  dueAt: number;
}

type Lanes = Record<string, Lane>;

/**
 * What will happen to each order, as data. A lane plays its steps one after another. The order's life is the default
 * lane; give a task a lane of its own (its id will do) so that it does not wait behind a slow order.
 */
export class Steps {
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private running = false;

  constructor(
    private readonly plans: Map<string, Lanes>,
    private readonly stepMs: number,
    private readonly perform: (orderId: string, step: Step) => void,
  ) {}

  /** Replaces what the lane had left. An action may call this: its own step is already off the lane. */
  plan(order: { id: string }, steps: readonly Step[], lane = MAIN_LANE): void {
    const { [lane]: _replaced, ...lanes } = this.plans.get(order.id) ?? {};
    const [first] = steps;
    if (first) lanes[lane] = { steps: [...steps], dueAt: Date.now() + (first.waitMs ?? this.stepMs) };
    if (Object.keys(lanes).length > 0) this.plans.set(order.id, lanes);
    else this.plans.delete(order.id);
    this.arm(order.id);
  }

  remaining(order: { id: string }, lane = MAIN_LANE): Step[] {
    return [...(this.plans.get(order.id)?.[lane]?.steps ?? [])];
  }

  /** Runs the order's earliest step now; false when it has none. */
  runNext(orderId: string): boolean {
    const next = this.earliest(orderId);
    const [step, ...rest] = next?.[1].steps ?? [];
    if (!next || !step) return false;
    this.plan({ id: orderId }, rest, next[0]);
    this.perform(orderId, step);
    return true;
  }

  anyDueWithin(ms: number): boolean {
    const horizon = Date.now() + ms;
    for (const lanes of this.plans.values()) {
      if (Object.values(lanes).some((lane) => lane.dueAt <= horizon)) return true;
    }
    return false;
  }

  start(): void {
    this.running = true;
    for (const orderId of this.plans.keys()) this.arm(orderId);
  }

  stop(): void {
    this.running = false;
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  private earliest(orderId: string): [string, Lane] | undefined {
    return Object.entries(this.plans.get(orderId) ?? {}).sort(([, a], [, b]) => a.dueAt - b.dueAt)[0];
  }

  private arm(orderId: string): void {
    clearTimeout(this.timers.get(orderId));
    this.timers.delete(orderId);
    const next = this.earliest(orderId);
    if (!next || !this.running) return;
    const waitMs = Math.max(0, next[1].dueAt - Date.now());
    const timer =
      waitMs > LONGEST_TIMER_MS
        ? setTimeout(() => this.arm(orderId), LONGEST_TIMER_MS)
        : setTimeout(() => this.runNext(orderId), waitMs);
    this.timers.set(orderId, timer);
  }
}
