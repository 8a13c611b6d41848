import { setTimeout as sleep } from 'node:timers/promises';
import type { HttpService } from '@nestjs/axios';
import type { ProviderRequest } from '#adapter';
import { isOutage, messageOf } from '#platform';
import type { Account } from '../accounts.js';
import { adjustIncoming } from '../adjustments/adjust-bodies.js';
import type { ProviderStateRepository } from '../health/provider-state.repository.js';
import { Authorizer } from './authorizer.js';
import { HttpClient, type Exchange } from './http-client.js';
import { outcomeOf, type Outcome } from './outcome.js';
import { TokenFetchThrottled, TokenRefused } from './shared-token.js';
import type { TokenRepository } from './token.repository.js';

/** Encoding leaves an id of `.` or `..` as it is, and axios would resolve it into another resource's path. */
const DOT_SEGMENT = /^[^?]*\/\.\.?([/?]|$)/;

export interface SendLimits {
  /** By `performance.now()`. Nothing leaves after it: by then another worker may take the claim for dead. */
  sendBy?: number;
  /** Asked after all the waiting, at the last moment before each request. */
  isPaused?(): Promise<boolean>;
}

const DOUBTFUL_RENEWAL_MS = 5 * 60_000;

const PAUSED: Outcome = { kind: 'notTaken', problem: 'an operator has paused the provider', withheld: true };

/** All I/O with one provider: its rate limit, its credentials and the request itself. */
export class Transport {
  private readonly client: HttpClient;
  private readonly authorizer: Authorizer;
  private nextDoubtfulRenewalAt = 0;

  constructor(
    private readonly account: Account,
    http: HttpService,
    /** Without it, the token is not shared between workers. */
    tokens?: TokenRepository,
    /** Without it, no rate limit applies. */
    private readonly states?: ProviderStateRepository,
  ) {
    this.client = new HttpClient(http, account);
    this.authorizer = new Authorizer(account, this.client, tokens);
  }

  async call(request: ProviderRequest, limits?: SendLimits): Promise<Outcome> {
    return (await this.prepare()) ?? this.send(request, limits);
  }

  /**
   * Does all the waiting that comes before a request, so that a command can be claimed after it and a crash in it
   * costs nothing. Returns an outcome only if no request can be made.
   */
  async prepare(): Promise<Outcome | undefined> {
    try {
      await this.awaitTurn();
      await this.authorizer.header();
      return undefined;
    } catch (error) {
      return unprepared(error);
    }
  }

  /** Follows `prepare`. A 401 is answered with one fresh token, if one is to be had. */
  async send(request: ProviderRequest, limits: SendLimits = {}): Promise<Outcome> {
    const first = await this.attempt(request, limits);
    if (first.outcome.reply?.status !== 401 || this.account.credentials.kind !== 'oauth') return first.outcome;
    if (this.account.dialect.isTokenExpired?.(first.outcome.reply) === false) {
      // A token that was revoked looks like this too, so a new one is worth a try now and then.
      if (performance.now() < this.nextDoubtfulRenewalAt) return first.outcome;
      this.nextDoubtfulRenewalAt = performance.now() + DOUBTFUL_RENEWAL_MS;
    }
    try {
      await this.authorizer.header(first.authorization);
      await this.awaitTurn();
    } catch (error) {
      return error instanceof TokenFetchThrottled ? first.outcome : unprepared(error);
    }
    return (await this.attempt(request, limits)).outcome;
  }

  /** An operator says that the cause is mended, so a token may be fetched at once. */
  endThrottling(): Promise<void> {
    this.nextDoubtfulRenewalAt = 0;
    return this.authorizer.endThrottling();
  }

  private async attempt(
    request: ProviderRequest,
    limits: SendLimits,
  ): Promise<{ outcome: Outcome; authorization?: string }> {
    let authorization: string | undefined;
    try {
      authorization = await this.authorizer.header();
      if (await limits.isPaused?.()) return { outcome: PAUSED };
    } catch (error) {
      return { outcome: unprepared(error) };
    }
    const exchange = await this.exchange(request, authorization, limits.sendBy ?? Infinity);
    if (exchange.result === 'replied' && exchange.reply.status !== 401) await this.authorizer.worked(authorization);
    return { outcome: await this.read(exchange, request), authorization };
  }

  /** A success that the adjustment fails on is unreadable. Any other reply is then judged as it came. */
  private async read(exchange: Exchange, request: ProviderRequest): Promise<Outcome> {
    const { adjustments, dialect } = this.account;
    if (exchange.result !== 'replied' || adjustments.incoming === undefined)
      return outcomeOf(exchange, request, dialect);
    const { reply } = exchange;
    try {
      const body = await adjustIncoming(adjustments, reply.body);
      return outcomeOf({ ...exchange, reply: { ...reply, body, raw: reply.body } }, request, dialect);
    } catch (error) {
      const outcome = outcomeOf(exchange, request, dialect);
      if (outcome.kind !== 'accepted') return outcome;
      return { kind: 'unknown', reply, problem: `${outcome.problem}, but ${messageOf(error)}` };
    }
  }

  private async exchange(
    request: ProviderRequest,
    authorization: string | undefined,
    sendBy: number,
  ): Promise<Exchange> {
    if (performance.now() > sendBy) return { result: 'notSent', problem: 'its claim ran out before it could leave' };
    if (DOT_SEGMENT.test(request.path)) return { result: 'notSent', problem: 'an id of dots cannot go in a URL' };
    const { values, credentials, webhookSecrets, timeoutMs } = this.account;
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
      secrets: [
        authorization?.split(' ')[1] ?? '',
        credentials.kind === 'basic' ? credentials.password : '',
        ...webhookSecrets,
      ],
    });
  }

  private async awaitTurn(): Promise<void> {
    const { id, rateLimit } = this.account;
    if (rateLimit === undefined || !this.states) return;
    const waitMs = await this.states.bookTurn(id, rateLimit);
    if (waitMs > 0) await sleep(waitMs);
  }
}

function unprepared(error: unknown): Outcome {
  if (error instanceof TokenRefused || error instanceof TokenFetchThrottled)
    return { kind: 'notTaken', problem: error.message, tokenRefused: true };
  return { kind: 'notTaken', problem: `it could not be prepared: ${messageOf(error)}`, withheld: isOutage(error) };
}
