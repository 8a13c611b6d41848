import { lookup } from 'node:dns/promises';
import { Agent as HttpAgent, type RequestOptions } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { BlockList, isIP } from 'node:net';
import { Injectable } from '@nestjs/common';
import { RequestFilteringHttpAgent, RequestFilteringHttpsAgent } from 'request-filtering-agent';
import { InvalidInput } from '#model';
import { codeOf, messageOf, retryAfterOf, Settings, TimedOut, within } from '#platform';
import { postForStatus } from './post-for-status.js';

export const CALLBACK_TIMEOUT_MS = 10_000;

/** Longer would leave an event too few tries before it is given up. */
const MAX_RETRY_AFTER_MS = 86_400_000;

export interface Undelivered {
  /** It never quotes the URL, which may hold credentials. */
  problem: string;
  retryAfterMs?: number;
  /** No other event would have fared better. Without this, the subscriber may be failing on this event alone. */
  isGeneral?: boolean;
}

const GENERAL_STATUSES = [401, 403, 405, 429, 502, 503];

/** An idle connection is closed before most servers would close it. */
const KEPT = { keepAlive: true, timeout: 2000 };

const FORBIDDEN = 'its address is private and not in HUB_ALLOWED_CIDRS';
const PLAINLY_PRIVATE = [
  '0.0.0.0/8',
  '10.0.0.0/8',
  '127.0.0.0/8',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '::/127',
  'fc00::/7',
  'fe80::/10',
];

function rangesOf(cidrs: readonly string[]): BlockList {
  const list = new BlockList();
  for (const [address = '', bits] of cidrs.map((cidr) => cidr.split('/')))
    list.addSubnet(address, Number(bits), familyOf(address));
  return list;
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}

function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

/** Posts to addresses that callers chose, and so must never be a way into our own network. */
@Injectable()
export class CallbackService {
  /** These judge the address that is actually connected to, so a name that changes its answer gains nothing. */
  private readonly publicOnly = {
    http: new RequestFilteringHttpAgent(KEPT),
    https: new RequestFilteringHttpsAgent(KEPT),
  };
  private readonly unguarded = { http: new HttpAgent(KEPT), https: new HttpsAgent(KEPT) };
  private readonly allowed: BlockList;
  private readonly refused = rangesOf(PLAINLY_PRIVATE);

  constructor({ hubAllowedCidrs }: Settings) {
    this.allowed = rangesOf(hubAllowedCidrs);
  }

  /** Tells the caller now of what could never be delivered. The guard itself is at connection time. */
  check(callback: string): void {
    const url = URL.canParse(callback) ? new URL(callback) : undefined;
    const refuse = (code: string, message: string): InvalidInput =>
      new InvalidInput([{ path: '/callback', code, message }]);
    if (!url || !['http:', 'https:'].includes(url.protocol))
      throw refuse('invalidUrl', 'This must be a URL that starts with https:// or http://.');
    const hosts = url.hostname === 'localhost' ? ['127.0.0.1', '::1'] : [hostOf(url)];
    const isRefused = (host: string): boolean =>
      isIP(host) > 0 && this.refused.check(host, familyOf(host)) && !this.allowed.check(host, familyOf(host));
    if (hosts.every(isRefused)) throw refuse('privateAddress', `Events cannot go there: ${FORBIDDEN}.`);
  }

  /** Nothing if the subscriber took it. */
  async post(callback: string, headers: Record<string, string>, body: string): Promise<Undelivered | undefined> {
    try {
      const url = new URL(callback);
      const deadline = performance.now() + CALLBACK_TIMEOUT_MS;
      const options = {
        headers: { 'Content-Type': 'application/json', 'User-Agent': 'order-gateway', ...headers },
        ...(await this.routeTo(url)),
      };
      const { statusCode: status = 0, headers: replied } = await postForStatus(url, options, body, deadline);
      if (status >= 200 && status < 300) return undefined;
      const retryAfterMs = retryAfterOf(replied, MAX_RETRY_AFTER_MS);
      const asked = retryAfterMs ? `, and asked for a pause of ${Math.ceil(retryAfterMs / 1000)} s` : '';
      const problem = `it answered ${status}${status < 400 ? ', and redirects are not followed' : asked}`;
      return { problem, retryAfterMs, isGeneral: status < 400 || GENERAL_STATUSES.includes(status) };
    } catch (error) {
      if (error instanceof TimedOut) return { problem: `it did not answer within ${CALLBACK_TIMEOUT_MS} ms` };
      if (messageOf(error).includes('is not allowed')) return { problem: FORBIDDEN, isGeneral: true };
      return { problem: `it could not be reached (${codeOf(error) ?? 'unknown error'})`, isGeneral: true };
    }
  }

  /**
   * A host with allowed addresses is pinned to those. The filtering agents' own allow list would refuse a name that has
   * any other private address, and print a stack trace for each range of the other address family.
   */
  private async routeTo(url: URL): Promise<RequestOptions> {
    const scheme = url.protocol === 'https:' ? 'https' : 'http';
    if (this.allowed.rules.length === 0) return { agent: this.publicOnly[scheme] };
    const found = await within(CALLBACK_TIMEOUT_MS, lookup(hostOf(url), { all: true }));
    const allowed = found.filter(({ address }) => this.allowed.check(address, familyOf(address)));
    const [first] = allowed;
    if (!first) return { agent: this.publicOnly[scheme] };
    return {
      agent: this.unguarded[scheme],
      lookup: (_host, { all }, done) => process.nextTick(done, null, all ? allowed : first.address, first.family),
    };
  }
}
