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

interface Player {
  /** The earliest time at which the step may run by itself. `runNext` does not wait for it. */
  notBefore(orderId: string, step: Step): number;
  perform(orderId: string, step: Step): void;
}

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
    private readonly player: Player,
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
    const [step, ...rest] = next?.steps ?? [];
    if (!next || !step) return false;
    this.plan({ id: orderId }, rest, next.name);
    this.player.perform(orderId, step);
    // The step may have moved the order's date.
    this.arm(orderId);
    return true;
  }

  anyDueWithin(ms: number): boolean {
    const horizon = Date.now() + ms;
    return [...this.plans.keys()].some((orderId) => (this.earliest(orderId)?.dueAt ?? Infinity) <= horizon);
  }

  start(): void {
    this.running = true;
    for (const orderId of this.plans.keys()) this.arm(orderId);
  }

  stop(): void {
    this.running = false;
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  /** In a manual order all lanes are due at `Infinity`. A task's lane then comes before the order's own. */
  private earliest(orderId: string): (Lane & { name: string }) | undefined {
    const lanes = Object.entries(this.plans.get(orderId) ?? {}).map(([name, { steps, dueAt }]) => {
      const notBefore = steps[0] ? this.player.notBefore(orderId, steps[0]) : 0;
      return { name, steps, dueAt: Math.max(dueAt, notBefore) };
    });
    const isMain = ({ name }: { name: string }): number => Number(name === MAIN_LANE);
    return lanes.sort((a, b) => (a.dueAt === b.dueAt ? isMain(a) - isMain(b) : a.dueAt - b.dueAt))[0];
  }

  private arm(orderId: string): void {
    clearTimeout(this.timers.get(orderId));
    this.timers.delete(orderId);
    const next = this.earliest(orderId);
    if (!next || !this.running) return;
    const waitMs = Math.max(0, next.dueAt - Date.now());
    const timer =
      waitMs > LONGEST_TIMER_MS
        ? setTimeout(() => this.arm(orderId), LONGEST_TIMER_MS)
        : setTimeout(() => this.runNext(orderId), waitMs);
    this.timers.set(orderId, timer);
  }
}
