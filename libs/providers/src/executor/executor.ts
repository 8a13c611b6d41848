import { setTimeout as sleep } from 'node:timers/promises';
import type { HttpService } from '@nestjs/axios';
import type { Adapter, ProviderRequest } from '#adapter';
import { isOutage, messageOf, Stopping, type ShutdownService } from '#platform';
import type { Account } from '../accounts.js';
import { adjustRequest } from '../adjustments/adjust-bodies.js';
import type { Evaluate } from '../adjustments/evaluate.js';
import { FailFast } from '../health/fail-fast.js';
import type { ProviderStateRepository } from '../health/provider-state.repository.js';
import { Authorizer } from '../transport/authorizer.js';
import { HttpClient, type Exchange } from '../transport/http-client.js';
import { NoToken } from '../transport/shared-token.js';
import type { TokenRepository } from '../transport/token.repository.js';
import type { AdjustedCall, Call } from './call.js';
import type { CallMonitorService } from './call-monitor.service.js';
import { Judge } from './judge.js';
import type { Outcome, Verdict } from './outcome.js';
import type { Secrets } from './secrets.js';

/** Encoding leaves an id of `.` or `..` as it is, and axios would resolve it into another resource's path. */
const DOT_SEGMENT = /^[^?]*\/\.\.?([/?]|$)/;

const PAUSED: Verdict<never> = { kind: 'notTaken', problem: 'an operator has paused the provider', withheld: true };

/** What a running gateway shares between its workers. `check` runs without it, so with no rate limit and its own token. */
export interface Shared {
  tokens: TokenRepository;
  states: ProviderStateRepository;
  monitor: CallMonitorService;
  shutdown: ShutdownService;
}

/**
 * Sends one call. `sendBy` is by `performance.now()`, and nothing leaves after it: by then another worker may take the
 * claim on the order for dead.
 */
export type Turn = <Result>(call: AdjustedCall<Result>, sendBy?: number) => Promise<Outcome<Result>>;

/** Runs any operation at one provider, with its adjustments, rate limit, credentials, pause and metrics. */
export class Executor {
  private readonly client: HttpClient;
  private readonly authorizer: Authorizer;
  private readonly judge: Judge;
  private readonly failFast = new FailFast();

  constructor(
    private readonly account: Account,
    adapter: Pick<Adapter, 'readError'>,
    private readonly secrets: Secrets,
    http: HttpService,
    private readonly shared?: Shared,
  ) {
    this.client = new HttpClient(http, account);
    this.authorizer = new Authorizer(account, this.client, shared?.tokens);
    this.judge = new Judge(account, adapter, this.secrets, shared?.monitor);
  }

  /** Throws `AdjustmentFailed` if the call has a body that cannot be adjusted. */
  async run<Result>(call: Call<Result>): Promise<Outcome<Result>> {
    const adjusted = await this.adjust(call);
    return (await this.awaitTurn())(adjusted);
  }

  /** As `run`, for a caller who waits for the answer. While such calls keep failing, it fails at once. */
  runForCaller<Result>(call: Call<Result>): Promise<Verdict<Result>> {
    return this.failFast.run(() => this.run(call));
  }

  /** Throws `AdjustmentFailed`. It sends nothing, so it also serves for a preview. */
  async adjust<Result>(call: Call<Result>, evaluate?: Evaluate): Promise<AdjustedCall<Result>> {
    return { ...call, request: await adjustRequest(this.account.adjustments, call, evaluate) };
  }

  /**
   * The first of a call's two phases: all the waiting that comes before a request. The caller can commit its attempt
   * afterwards, so that a crash while it waits costs nothing. If no request can be made, the turn's outcome says why.
   */
  async awaitTurn(): Promise<Turn> {
    const unready = await this.getReady().then(() => undefined, unprepared);
    return <Result>(call: AdjustedCall<Result>, sendBy = Infinity) => {
      const send = async (): Promise<Outcome<Result>> => unready ?? this.send(call, sendBy);
      return this.shared?.monitor.observe(this.account.id, call, send) ?? send();
    };
  }

  /** An operator says that the cause is mended, so a token may be fetched at once. */
  endThrottling(): Promise<void> {
    return this.authorizer.endThrottling();
  }

  /** It fetches the token too, so that `attempt` finds one at hand unless that has expired in between. */
  private async getReady(): Promise<void> {
    const { id, rateLimit } = this.account;
    const waitMs = rateLimit === undefined ? 0 : ((await this.shared?.states.bookTurn(id, rateLimit)) ?? 0);
    const { signal } = this.shared?.shutdown ?? {};
    if (waitMs > 0) await sleep(waitMs, undefined, { signal }).catch(() => undefined);
    signal?.throwIfAborted();
    await this.authorizer.header();
  }

  /** A 401 is answered with one fresh token, if one is to be had. */
  private async send<Result>(call: AdjustedCall<Result>, sendBy: number): Promise<Verdict<Result>> {
    const { verdict, authorization } = await this.attempt(call, sendBy);
    if (verdict.kind !== 'misconfigured' || verdict.reply?.status !== 401) return verdict;
    try {
      if (!(await this.authorizer.renew(authorization, verdict.mayBeOldToken))) return verdict;
      await this.getReady();
    } catch (error) {
      return unprepared(error);
    }
    return (await this.attempt(call, sendBy)).verdict;
  }

  private async attempt<Result>(
    call: AdjustedCall<Result>,
    sendBy: number,
  ): Promise<{ verdict: Verdict<Result>; authorization?: string }> {
    let authorization: string | undefined;
    try {
      authorization = await this.authorizer.header();
      // Asked after all the waiting, at the last moment before each request.
      if (!call.operation.ignoresPause && (await this.shared?.monitor.isPaused(this.account.id)))
        return { verdict: PAUSED };
      this.shared?.shutdown.signal.throwIfAborted();
    } catch (error) {
      return { verdict: unprepared(error) };
    }
    if (authorization) this.secrets.remember(authorization);
    const exchange = await this.exchange(call.request, authorization, sendBy);
    if (exchange.result !== 'replied')
      return { verdict: { kind: exchange.result === 'lost' ? 'unknown' : 'notTaken', problem: exchange.problem } };
    if (exchange.reply.status !== 401) await this.authorizer.worked(authorization);
    return { verdict: await this.judge.judge(call, exchange.reply), authorization };
  }

  private async exchange(
    request: ProviderRequest,
    authorization: string | undefined,
    sendBy: number,
  ): Promise<Exchange> {
    if (performance.now() > sendBy) return { result: 'notSent', problem: 'its claim ran out before it could leave' };
    if (DOT_SEGMENT.test(request.path)) return { result: 'notSent', problem: 'an id of dots cannot go in a URL' };
    const { values, timeoutMs } = this.account;
    const body = request.body === undefined ? undefined : JSON.stringify(request.body);
    return this.client.exchange({
      method: request.method,
      url: `${values[request.base ?? 'BASE_URL'] ?? ''}${request.path}`,
      headers: {
        Accept: 'application/json',
        ...(body && { 'Content-Type': 'application/json' }),
        ...request.headers,
        ...(authorization && { Authorization: authorization }),
      },
      body,
      timeoutMs,
      writeBy: sendBy + timeoutMs,
    });
  }
}

function unprepared(error: unknown): Verdict<never> {
  if (error instanceof NoToken)
    return {
      kind: 'notTaken',
      problem: error.message,
      tokenRefused: error.isRefusal,
      retryAfterMs: error.retryAfterMs,
    };
  if (error instanceof Stopping) return { kind: 'notTaken', problem: error.message, withheld: true };
  return { kind: 'notTaken', problem: `it could not be prepared: ${messageOf(error)}`, withheld: isOutage(error) };
}
