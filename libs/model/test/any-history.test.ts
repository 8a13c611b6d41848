import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  apply,
  attentionKey,
  isFinal,
  isOpenTask,
  keepDeadlines,
  mayHaveBeenSent,
  nextCommand,
  openCancellation,
  orderAttention,
  sendingOf,
  stateOf,
  workingState,
  type Command,
  type Order,
  type OrderState,
  type OrderUpdate,
  type Policy,
  type Report,
} from '#model';
import { NOW, queued, says, task } from './orders.js';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const FINAL: OrderState[] = ['completed', 'cancelled', 'rejected', 'failed'];
const OPEN: OrderState[] = ['inProgress', 'held', 'pending', 'assessingCancellation', 'pendingCancellation'];
const unknownOutcome = (problem: string) => orderAttention('replyNotApplied', { provider: 'any', problem });
type Luck = 'taken' | 'refused' | 'turnedAway' | 'lost' | 'crash';

/** An order with what stands around it: a clock, a worker that runs its commands, and its attention items. */
class World {
  order = queued();
  now = NOW;
  /** What the CRM last asked the order to wait for: a time, and another order that stands like this. */
  startsAt = 0;
  awaited?: OrderState | 'open';
  private jobs = 0;
  private readonly items = new Map<string, { fault: string; dismissedAt?: number }>();

  constructor(private readonly dialect: 'noLookup' | 'orders' | 'ordersAndTasks') {}

  get policy(): Policy {
    const { progress } = this.order;
    const isBusy = progress.tasks.some((each) => each.state === 'inProgress');
    return {
      pollMs: this.dialect === 'noLookup' ? 14 * DAY : HOUR,
      settleMs: 5 * MINUTE,
      looksUpOrders: this.dialect !== 'noLookup',
      looksUpTasks: this.dialect === 'ordersAndTasks',
      mustWait: ({ kind }) =>
        this.dialect === 'ordersAndTasks' &&
        (workingState(progress) === 'acknowledged' || (kind !== 'cancel' && isBusy)),
    };
  }

  /** An id that the provider has not thrown out. */
  get newId() {
    return ['P1', 'P2', 'P3'].find((id) => !this.order.progress.discardedIds?.includes(id)) ?? `P${this.now}`;
  }

  get command() {
    return nextCommand(this.order, this.policy);
  }

  get isUnfinished() {
    return !this.order.progress.status.final || this.order.progress.tasks.some(isOpenTask);
  }

  get open() {
    return [...this.items].filter(([, item]) => item.dismissedAt === undefined).map(([key]) => key);
  }

  save(...updates: OrderUpdate[]) {
    const before = this.order;
    for (const update of updates) this.order = apply(this.order, update, this.now).order;
    this.order = JSON.parse(JSON.stringify(keepDeadlines(this.order, this.policy, this.now)));
    if (!updates.some(({ type }) => type === 'linked' || type === 'stateSet')) expectNotBackwards(before, this.order);

    const concerns = new Map(this.order.progress.concerns.map((attention) => [attentionKey(attention), attention]));
    for (const key of this.items.keys()) if (!concerns.has(key)) this.items.delete(key);
    for (const [key, { message, fault = message, toldAt }] of concerns) {
      const item = this.items.get(key);
      const hasLapsed = toldAt === this.now && this.now - (item?.dismissedAt ?? this.now) > 7 * DAY;
      if (item?.fault !== fault || hasLapsed) this.items.set(key, { fault });
    }
    if (this.isUnfinished) expect(this.command, 'an unfinished order has a command').toBeDefined();
    const { kind, dueAt = 0, deadlineAt = kind === 'watch' ? dueAt : Infinity } = this.command ?? {};
    expect(deadlineAt, 'no deadline is left due, or its job would spin').toBeGreaterThan(this.now);
  }

  hold(days: number, awaitsOrder: boolean) {
    if (mayHaveBeenSent(this.order)) return;
    [this.startsAt, this.awaited] = [this.now + days * DAY, awaitsOrder ? 'open' : undefined];
    const time = { at: this.startsAt, attribute: 'requestedStartDate' as const };
    this.save({
      type: 'edited',
      plan: this.order.plan,
      conditions: { time, orders: awaitsOrder ? [{ id: 'A' }] : [] },
    });
  }

  endAwaited(endedAs: OrderState) {
    expect(this.awaited, 'an order with no command waits for an open one').toBe('open');
    this.awaited = endedAs;
    this.save({ type: 'awaitedOrderChanged', orderId: 'A', endedAs });
  }

  dismiss() {
    for (const item of this.items.values()) item.dismissedAt ??= this.now;
  }

  /** Lets time pass until the next command or deadline, and runs it. */
  work(luck: Luck) {
    const { command } = this;
    if (!command) return;
    // The order before it has deadlines of its own, so it ends in time.
    if (Math.min(command.dueAt, command.deadlineAt ?? Infinity) === Infinity)
      return this.endAwaited(luck === 'refused' ? 'rejected' : 'completed');
    expect(++this.jobs, 'no job spins').toBeLessThan(5000);
    this.now = Math.max(this.now + 1, Math.min(command.dueAt, command.deadlineAt ?? Infinity));
    if (command.kind === 'send' && command.dueAt <= this.now) {
      if (!command.taskId) expect(this.order.progress.hold, 'no held order is sent').toBeUndefined();
      this.save({ type: 'claimed', taskId: command.taskId, until: this.now + MINUTE });
    }
    this.save(...(command.dueAt <= this.now ? this.resultOf(command, luck) : []));
  }

  private resultOf({ kind, taskId }: Command, luck: Luck): OrderUpdate[] {
    const { progress } = this.order;
    const sending = sendingOf(progress, taskId)!;
    const about = { taskId, attempt: sending.attempts };
    const { count = 0, since = this.now } = sending.failure ?? {};
    const failure = {
      count: count + 1,
      since,
      lastAt: this.now,
      passedOver: 0,
      blame: 'unclear',
      problem: luck,
    } as const;
    const report = taskId ? {} : { providerOrderId: progress.providerOrderId ?? this.newId };
    const taken: OrderUpdate = { type: 'replied', taskId, report, seen: progress.notifications };
    const unknown: OrderUpdate = { type: 'outcomeUnknown', ...about, lookAt: this.now + 5 * MINUTE, failure };
    switch (kind) {
      case 'release': {
        expect(this.now, 'no order leaves early').toBeGreaterThanOrEqual(this.startsAt);
        expect(this.awaited ?? 'completed', 'no order leaves ahead of the one before it').toBe('completed');
        const problem = { code: luck, message: luck };
        return luck === 'refused' || luck === 'turnedAway'
          ? [{ type: 'releaseFailed', problem, mayPass: luck === 'turnedAway' }]
          : [{ type: 'released', plan: this.order.plan }];
      }
      case 'send':
        return {
          taken: [taken],
          refused: [{ type: 'refused', ...about, reasons: [] }],
          turnedAway: [{ type: 'notTaken', ...about, retryAt: this.now + DAY, failure }],
          lost: [unknown],
          crash: [],
        }[luck] as OrderUpdate[];
      case 'expire':
        return [unknown];
      case 'reconcile':
        if (luck === 'taken') return [taken];
        if (luck === 'crash')
          return [{ type: 'stillUnknown', ...about, attention: unknownOutcome('it cannot be saved') }];
        return [{ type: 'resend', ...about }];
      case 'escalate':
        return [{ type: 'stillUnknown', ...about, attention: unknownOutcome('it cannot be looked up') }];
      case 'poll':
        return [{ type: 'polled', afterEnd: this.order.progress.status.final !== undefined }, taken];
      case 'watch':
        return [];
    }
  }
}

function expectNotBackwards(before: Order, after: Order) {
  const [was, is] = [before.progress, after.progress];
  if (was.status.final) expect(stateOf(is)).toBe(stateOf(was));
  if (was.status.workingAt !== undefined || was.status.movedOnAt !== undefined) {
    expect(workingState(is)).not.toBe('acknowledged');
    expect([is.providerOrderId, is.sending.status]).toEqual([was.providerOrderId, 'confirmed']);
  }
  was.tasks.forEach((held, index) => {
    const { state } = is.tasks[index]!;
    if (!isOpenTask(held)) expect(state).toBe(held.state);
    else if (held.state === 'inProgress') expect(state).not.toBe('acknowledged');
  });
}

type Step = (world: World) => void;
const named = (name: string, step: Step): Step => Object.assign(step, { toString: () => name });
const stepOf = <T>(name: string, values: fc.Arbitrary<T>, step: (world: World, value: T) => void) =>
  values.map((value) => named(`${name} ${JSON.stringify(value)}`, (world) => step(world, value)));

function notify(world: World, report: Report, aheadMs = 0) {
  const { sending, providerOrderId = world.newId } = world.order.progress;
  if (sending.attempts === 0 && sending.status !== 'confirmed') return;
  world.now += MINUTE;
  world.save({ type: 'notified', at: world.now + aheadMs, report: { ...report, providerOrderId } });
}

const ahead = fc.constantFrom(0, 0, 0, -3 * HOUR, 2 * HOUR, 36 * 365 * DAY);
const luck = fc.constantFrom<Luck>('taken', 'taken', 'taken', 'refused', 'turnedAway', 'lost', 'lost', 'crash');
const steps = fc.oneof(
  { weight: 12, arbitrary: stepOf('work', luck, (world, how) => world.work(how)) },
  {
    weight: 4,
    arbitrary: stepOf(
      'open',
      fc.tuple(fc.constantFrom('inProgress', 'inProgress', ...OPEN), ahead),
      (world, [state, ms]) => notify(world, says(state), ms),
    ),
  },
  stepOf('end', fc.tuple(fc.constantFrom('rejected', 'rejected', ...FINAL), ahead), (world, [state, ms]) =>
    notify(world, says(state), ms),
  ),
  stepOf('ask', fc.tuple(fc.nat(2), fc.option(fc.nat(100), { nil: undefined })), (world, [value, hours]) => {
    const dueBy = hours === undefined ? undefined : new Date(world.now + hours * HOUR).toISOString();
    notify(world, { questions: [{ kind: 'costEstimate', value, answers: ['accept'], dueBy }] });
  }),
  {
    weight: 2,
    arbitrary: stepOf(
      'answer',
      fc.tuple(fc.constantFrom('cancel', 'change'), fc.constantFrom('inProgress', 'done', 'terminatedWithError')),
      (world, [type, state]) => notify(world, { task: { type, state, providerTaskId: type } } as Report),
    ),
  },
  {
    weight: 4,
    arbitrary: stepOf('request', fc.constantFrom('cancel', 'accept', 'reschedule'), (world, kind) => {
      const { progress } = world.order;
      if (!openCancellation(progress) && !progress.status.final) world.save(task(`T${progress.tasks.length}`, kind));
    }),
  },
  stepOf('give up or resend', fc.tuple(fc.constantFrom('abandoned', 'resend'), fc.nat(2)), (world, [type, index]) => {
    const taskId = world.order.progress.tasks[index]?.id;
    world.save({ type, taskId, attempt: sendingOf(world.order.progress, taskId)!.attempts });
  }),
  stepOf('correct', fc.constantFrom('P1', 'P2', 'P', ...FINAL), (world, to) =>
    world.save(
      to.startsWith('P')
        ? { type: 'linked', providerOrderId: to === 'P' ? undefined : to }
        : { type: 'stateSet', state: to as OrderState },
    ),
  ),
  stepOf('hold', fc.tuple(fc.nat(3), fc.boolean()), (world, [days, awaitsOrder]) => world.hold(days, awaitsOrder)),
  stepOf('restore', fc.constant(0), (world) => world.order.progress.hold && world.save({ type: 'restored' })),
  { weight: 2, arbitrary: fc.constant(named('dismiss', (world) => world.dismiss())) },
);

function forAnyHistory(check: (world: World, luck: Luck) => void) {
  const dialect = fc.constantFrom('noLookup', 'orders', 'ordersAndTasks');
  // Few random histories get as far as a second copy by themselves.
  const start = fc.constantFrom<Luck[] | 'held'>([], 'held', ['taken'], ['lost', 'lost', 'taken']);
  fc.assert(
    fc.property(
      dialect,
      start,
      fc.array(steps, { maxLength: 25, size: 'max' }),
      luck,
      (kind, first, history, after) => {
        const world = new World(kind as any);
        if (first === 'held') world.hold(2, history.length % 2 === 0);
        else for (const how of first) world.work(how);
        for (const step of history) step(world);
        check(world, after);
      },
    ),
    { seed: 622, numRuns: 500 },
  );
}

it('ends every order or tells a person, although all items are dismissed and the provider says nothing more', () => {
  forAnyHistory((world, luck) => {
    world.dismiss();
    const since = Math.max(world.now, world.startsAt);
    while (world.isUnfinished && world.open.length === 0) {
      world.work(luck);
      expect(world.now - since).toBeLessThan(31 * DAY);
    }
  });
});

it('tells a person of each open task within days, whatever else the order waits for', () => {
  forAnyHistory((world, luck) => {
    for (const end = world.now + 8 * DAY; world.now < end && world.command;)
      world.work(luck === 'taken' ? luck : 'turnedAway');
    const named = world.order.progress.concerns.map(({ taskId }) => taskId);
    // While a person is asked whether the provider has the order at all, that item stands for its tasks too.
    if (world.open.includes('unknownOutcome') && world.order.progress.sending.status === 'unknown') return;
    const waiting = world.order.progress.tasks.filter(
      (each) => isOpenTask(each) && world.now - (each.sending.failure?.since ?? each.takenAt ?? 0) > 3 * DAY,
    );
    expect(named).toEqual(expect.arrayContaining(waiting.map(({ id }) => id)));
  });
});

it('raises a contradiction that is new, although all items are dismissed', () => {
  forAnyHistory((world) => {
    notify(world, says('completed'));
    notify(world, says('failed'));
    world.dismiss();
    // No history has this state, so it has not been said before.
    notify(world, says('partial'));
    const { progress } = world.order;
    const isContradicted = isFinal(stateOf(progress)) && progress.sending.status === 'confirmed';
    expect(world.open.includes('stateConflict:partial')).toBe(isContradicted && stateOf(progress) !== 'partial');
  });
});

it('shows a question that follows, whatever times the provider gave before', () => {
  forAnyHistory((world) => {
    notify(world, { questions: [{ kind: 'appointment', answers: [] }] });
    const { progress } = world.order;
    const isFollowed = !progress.status.final && progress.sending.status === 'confirmed';
    expect(workingState(progress) === 'pending').toBe(isFollowed);
  });
});
