import { setTimeout as sleep } from 'node:timers/promises';
import axios from 'axios';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { createLocalJWKSet, errors, type CryptoKey, type JSONWebKeySet, type JWSHeaderParameters } from 'jose';
import { z } from 'zod';
import { DAY_MS } from '#model';
import { codeOf, isSafeForKeys, messageOf, type Logger, type OidcSettings } from '#platform';

/** A key that the issuer has withdrawn is refused after this at the latest, */
const FRESH_MS = 5 * 60_000;
/** unless the issuer is down: its outage must not stop orders and notifications whose tokens are still good. */
const KEPT_MS = DAY_MS;
/** Anyone can send a token that names an unknown key. */
const MIN_PAUSE_MS = 1000;
const TIMEOUT_MS = 5000;
const MAX_BYTES = 1024 * 1024;

const discovery = z.object({ issuer: z.string(), jwks_uri: z.url(), token_endpoint: z.url().optional() });

export class IssuerUnavailable extends Error {}

interface Published {
  findKey: (header: JWSHeaderParameters) => Promise<CryptoKey>;
  keyCount: number;
  tokenEndpoint?: string;
  readAt: number;
}

/** What the company's OpenID Connect issuer publishes. Nothing is read before it is needed, so a start does not depend on it. */
export class Issuer {
  private published?: Published;
  private reading?: Promise<Published>;
  private nextReadAt = 0;
  private lastProblem?: string;

  constructor(
    private readonly settings: OidcSettings,
    private readonly logger: Logger,
  ) {}

  /** One slash at the end is the usual difference between a setting and a token. */
  isNamed(name: unknown): boolean {
    return typeof name === 'string' && withoutSlash(name) === withoutSlash(this.settings.issuer);
  }

  /** The origins that a browser must reach to sign in. */
  async origins(): Promise<string[]> {
    const { tokenEndpoint } = this.published ?? (await this.refresh().catch(() => undefined)) ?? {};
    return [...new Set([this.settings.issuer, tokenEndpoint].flatMap((url) => (url ? new URL(url).origin : [])))];
  }

  async keyFor(header: JWSHeaderParameters): Promise<CryptoKey> {
    const { findKey } = await this.current();
    try {
      return await findKey(header);
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
      // The keys may have been rotated.
      return (await this.refresh()).findKey(header);
    }
  }

  refresh(): Promise<Published> {
    return (this.reading ??= this.readInTurn().finally(() => (this.reading = undefined)));
  }

  private async current(): Promise<Published> {
    const { published } = this;
    const age = performance.now() - (published?.readAt ?? 0);
    if (!published || age > KEPT_MS) return this.refresh();
    if (age < FRESH_MS) return published;
    const fresh = this.refresh().catch(() => published);
    return this.lastProblem === undefined ? fresh : published;
  }

  private async readInTurn(): Promise<Published> {
    await sleep(Math.max(0, this.nextReadAt - performance.now()));
    try {
      this.published = await this.read();
      this.lastProblem = undefined;
      return this.published;
    } catch (error) {
      const problem = messageOf(error);
      if (problem !== this.lastProblem) this.logger.warn({ problem }, 'the issuer’s keys could not be read');
      this.lastProblem = problem;
      throw new IssuerUnavailable(problem);
    } finally {
      this.nextReadAt = performance.now() + MIN_PAUSE_MS;
    }
  }

  private async read(): Promise<Published> {
    const url = `${withoutSlash(this.settings.issuer)}/.well-known/openid-configuration`;
    const { data } = discovery.safeParse(await this.get(url));
    if (!data) throw new Error(`${url} is not an issuer’s description`);
    if (!this.isNamed(data.issuer)) throw new Error(`it calls itself ${data.issuer}, so OIDC_ISSUER must be that`);
    if (!isSafeForKeys(data.jwks_uri)) throw new Error(`its keys, at ${data.jwks_uri}, are not served over https`);
    const set = (await this.get(data.jwks_uri)) as JSONWebKeySet;
    const findKey = createLocalJWKSet(set);
    return { findKey, keyCount: set.keys.length, tokenEndpoint: data.token_endpoint, readAt: performance.now() };
  }

  private async get(url: string): Promise<unknown> {
    const { proxyUrl } = this.settings;
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const agent = proxyUrl && new HttpsProxyAgent(proxyUrl, { signal });
    const limits = { signal, maxContentLength: MAX_BYTES, maxRedirects: 0, validateStatus: null };
    const { status, data } = await axios
      .get<unknown>(url, { ...limits, proxy: false, httpAgent: agent, httpsAgent: agent })
      .catch((error: unknown) => {
        throw new Error(`${url} gave no reply (${signal.aborted ? 'timed out' : (codeOf(error) ?? 'cut off')})`);
      });
    if (status !== 200) throw new Error(`${url} answered ${status}`);
    return data;
  }
}

function withoutSlash(url: string): string {
  return url.replace(/\/$/, '');
}
