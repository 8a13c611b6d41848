import { Injectable } from '@nestjs/common';
import { AttentionService, attentionStatement } from '#attention';
import { isOpenTask, type Failure, type OrderUpdate } from '#model';
import { CommandQueue, CommandRepository, OrderStore } from '#orders';
import { Clock, type Queryable } from '#platform';
import {
  afterFailedProbe,
  assessFailure,
  CircuitRepository,
  FAILURES_TO_OPEN,
  harmlessRead,
  MAX_COOL_DOWN_MS,
  refusesCredentials,
  settingsPrefix,
  wantsProbe,
  type Circuit,
  type FailedRequest,
  type Lane,
  type Provider,
  type StoredCircuit,
  type Verdict,
} from '#providers';
import { isFurtherUrl, kindsBoundFor } from './lanes.js';

/** How many requests may go: `one` is the breaker's trial, and `none` is its doing or an operator's. */
export type Admission = { lets: 'all' | 'none' } | { lets: 'one'; circuit: Circuit };

const FEW_ORDERS = 4;

const keysOf = (provider: string): { misconfigured: string; unavailable: string } => ({
  misconfigured: `misconfigured:${provider}`,
  unavailable: `unavailable:${provider}`,
});

/** A circuit breaker for each of a provider's lanes. An outage of any of them is one attention item. */
@Injectable()
export class CircuitBreakerService {
  constructor(
    private readonly circuits: CircuitRepository,
    private readonly commands: CommandRepository,
    private readonly queue: CommandQueue,
    private readonly store: OrderStore,
    private readonly attention: AttentionService,
    private readonly clock: Clock,
  ) {}

  async admission(provider: string, lane: Lane): Promise<Admission> {
    const { paused, troubled } = await this.circuits.health(provider);
    const circuit = troubled.find((each) => each.lane === lane && each.openUntil !== null);
    if (paused || (circuit?.openUntil ?? 0) > this.clock.now()) return { lets: 'none' };
    return circuit ? { lets: 'one', circuit } : { lets: 'all' };
  }

  /**
   * While the provider is down or paused, the update that excuses an order's failures of unclear cause. A save that
   * may come after the order's deadline needs it, or the order gets an attention item beside that of the outage.
   */
  async outageUpdates(provider: string): Promise<OrderUpdate[]> {
    const { lets } = await this.admission(provider, 'write');
    return lets === 'all' ? [] : [{ type: 'providerBlamed' }];
  }

  /**
   * What holds back a `send` that has been admitted. Its lane is known only once its request is built, so `openUntil`
   * has the open breakers of the base URLs other than `BASE_URL`.
   */
  async holds({ id, account, adapter }: Provider): Promise<{ isPaused: boolean; openUntil: Map<Lane, number> }> {
    // This saves most sends a query: with no rate limit it has not waited since its admission, and with no probes it has one URL.
    if (account.rateLimit === undefined && !adapter.probes?.length) return { isPaused: false, openUntil: new Map() };
    const { paused, troubled } = await this.circuits.health(id);
    const open = troubled.filter(({ lane, openUntil }) => isFurtherUrl(lane) && (openUntil ?? 0) > this.clock.now());
    return { isPaused: paused, openUntil: new Map(open.map(({ lane, openUntil }) => [lane, openUntil ?? 0])) };
  }

  /** Runs `work` if a request may go. A trial keeps the others out while it runs, and no longer if it shows nothing. */
  async admit(provider: Provider, lane: Lane, work: () => Promise<void>): Promise<void> {
    const { id, account } = provider;
    const admission = await this.admission(id, lane);
    if (admission.lets !== 'one') return admission.lets === 'all' ? work() : undefined;
    const until = this.clock.now() + Math.min(account.timeoutMs, MAX_COOL_DOWN_MS);
    if (!(await this.circuits.moveWait(id, lane, admission.circuit.openUntil ?? 0, until))) return;
    try {
      if (lane === 'read' || !wantsProbe(admission.circuit) || (await this.answersProbe(provider))) await work();
    } finally {
      await this.circuits.moveWait(id, lane, until, this.clock.now());
    }
  }

  /** Counts a failed request, and says whose fault it is. */
  failed(provider: string, lane: Lane, request: FailedRequest): Promise<Failure> {
    return this.circuits.withLock(provider, async (transaction) => {
      const held = await this.circuits.read(transaction, provider, lane);
      const { failure, circuit } = assessFailure(held, request, this.clock.now());
      if (!circuit) return failure;
      await this.circuits.write(transaction, provider, lane, circuit);
      if (circuit.openUntil !== null || refusesCredentials(request.outcome))
        await this.raiseAttention(transaction, provider, lane, request.outcome, circuit);
      return failure;
    });
  }

  /** The provider has judged a request on its content. One that takes an order is reachable for reads too. */
  async served(provider: string, lane: Lane, startedAt: number): Promise<void> {
    // The health was read just before the request left. If another process has failed since, the next success will see that.
    if (!this.circuits.hadTrouble(provider)) return;
    for (const circuit of (await this.circuits.health(provider)).troubled) {
      if (circuit.lane === lane) await this.close(circuit, startedAt);
      else if (lane === 'write' && circuit.lane === 'read' && circuit.general && circuit.failures > 0)
        await this.close(circuit, null);
    }
  }

  /** An operator says that the cause is mended, so nothing waits any longer. */
  async reset(provider: string): Promise<void> {
    for (const circuit of await this.circuits.troubled(provider)) await this.retryFailingNow(circuit);
    await this.circuits.endWaits(provider);
  }

  /** Closes those that nothing will ever try, because their orders were settled in some other way and no other waits. */
  async closeIdle(): Promise<void> {
    for (const circuit of await this.circuits.halfOpen()) {
      const due = { provider: circuit.provider, now: this.clock.date(), kinds: kindsBoundFor(circuit.lane) };
      if (!(await this.commands.anyWaiting(due, circuit.failing))) await this.close(circuit, null);
    }
  }

  private async answersProbe({ id, adapter, executor }: Provider): Promise<boolean> {
    const { kind, reply } = await executor.run({ operation: harmlessRead(adapter), purpose: 'probe' });
    if ((kind !== 'unknown' && kind !== 'notTaken') || reply?.status === 200) return true;
    await this.circuits.withLock(id, async (transaction) => {
      const held = await this.circuits.read(transaction, id, 'write');
      if (held.openUntil !== null)
        await this.circuits.write(transaction, id, 'write', afterFailedProbe(held, this.clock.now()));
    });
    return false;
  }

  private async close(circuit: StoredCircuit, servedAt: number | null): Promise<void> {
    const { provider, lane } = circuit;
    const wasDown = circuit.failures >= FAILURES_TO_OPEN;
    if (wasDown) await this.retryFailingNow(circuit);
    await this.circuits.withLock(provider, async (transaction) => {
      await this.circuits.close(transaction, provider, lane, servedAt);
      const others = await this.circuits.troubled(provider, transaction);
      if (others.every(({ openUntil }) => openUntil === null))
        await this.attention.close(transaction, Object.values(keysOf(provider)));
    });
    if (wasDown) this.queue.sweepNow(provider);
  }

  /** After an outage, ends the back-off of the orders that were tried during it, so that newer orders do not pass them. */
  private async retryFailingNow({ lane, failing }: StoredCircuit): Promise<void> {
    if (lane === 'read') return;
    for (const orderId of failing.toSorted()) {
      await this.store.change(orderId, ({ progress }) => {
        const updates = [{ id: undefined, ...progress }, ...progress.tasks.filter(isOpenTask)].flatMap(
          ({ id, sending }): OrderUpdate[] =>
            sending.status === 'queued' && sending.failure
              ? [{ type: 'retryNow', taskId: id, attempt: sending.attempts, retryAt: sending.failure.notBefore }]
              : [],
        );
        return updates.length > 0 ? { updates } : undefined;
      });
    }
  }

  /** Raises the provider's item for an outage. It never quotes the provider's reply, which may name one customer. */
  private async raiseAttention(
    db: Queryable,
    provider: string,
    lane: Lane,
    outcome: Verdict,
    { general, failing }: Circuit,
  ): Promise<void> {
    const { reply } = outcome;
    const problem = isFurtherUrl(lane) ? `at ${settingsPrefix(provider)}${lane}, ${outcome.problem}` : outcome.problem;
    const suspectOrders = general || failing.length > FEW_ORDERS ? undefined : failing.toSorted();
    const params = { provider, problem, suspectOrders };
    const isTurnedAway = outcome.kind === 'misconfigured' || refusesCredentials(outcome);
    const { misconfigured, unavailable } = keysOf(provider);
    await this.attention.close(db, [isTurnedAway ? unavailable : misconfigured]);
    const item = isTurnedAway
      ? { ...attentionStatement('requestsTurnedAway', params), key: misconfigured, fault: problem }
      : {
          ...attentionStatement('providerUnavailable', params),
          key: unavailable,
          fault: reply && reply.status >= 500 ? 'server error' : problem,
        };
    await this.attention.raise(db, { ...item, provider });
  }
}
