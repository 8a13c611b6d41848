import type { ClientRequest, IncomingMessage, RequestOptions } from 'node:http';
import type { HttpService } from '@nestjs/axios';
import { firstValueFrom } from 'rxjs';
import type { ProviderReply } from '#adapter';
import { readRaw } from '#input';
import { codeOf } from '#platform';
import type { Account } from '../accounts.js';
import { openRequest, ProxyRefused, type Route } from './open-request.js';

/** `notSent`: no byte of the request can have arrived. `lost`: some may have, and no whole reply came back. */
export type Exchange = { result: 'replied'; reply: ProviderReply } | { result: 'notSent' | 'lost'; problem: string };

interface HttpRequest {
  method: string;
  url: string;
  headers?: Record<string, string>;
  /** The account's adjustments can replace `headers`, but not these. */
  fixedHeaders?: Record<string, string>;
  body?: string;
  timeoutMs: number;
  /** By `performance.now()`. Nothing is written to a connection that is made later, as after a freeze of the process. */
  writeBy?: number;
}

const DEFAULT_HEADERS = {
  'User-Agent': 'order-gateway',
  // axios would also offer `compress`, which it cannot decode.
  'Accept-Encoding': 'gzip, deflate, br',
};
/** axios would call a POST without a body a form. */
const NO_CONTENT_TYPE = { 'Content-Type': false };
const MAX_REPLY_BYTES = 10 * 1024 * 1024;
/** In TLS 1.3 the server judges our certificate after we have finished the handshake, but before it reads anything. */
const HANDSHAKE_REFUSED = /^ERR_SSL_.*ALERT_.*(CERTIFICATE|UNKNOWN_CA|HANDSHAKE_FAILURE)/;

/** One HTTP exchange, and the truth about whether the request can have arrived. */
export class HttpClient {
  private readonly route: Route;
  private readonly extraHeaders: Record<string, string>;

  constructor(
    private readonly client: HttpService,
    { tls, proxyUrl, adjustments }: Pick<Account, 'tls' | 'proxyUrl' | 'adjustments'>,
  ) {
    this.extraHeaders = adjustments.headers;
    this.route = { tls, proxyUrl };
  }

  async exchange({
    method,
    url,
    headers,
    fixedHeaders,
    body,
    timeoutMs,
    writeBy = Infinity,
  }: HttpRequest): Promise<Exchange> {
    const progress = { connected: false };
    // axios's own timeout does not stop a reply that trickles.
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), timeoutMs);
    const watcher = { signal: deadline.signal, mayWrite: () => (progress.connected = performance.now() <= writeBy) };
    const request = (options: RequestOptions, onReply: (reply: IncomingMessage) => void): ClientRequest =>
      openRequest(this.route, watcher, options, onReply);
    try {
      const response = await firstValueFrom(
        this.client.request<Buffer>({
          method,
          url,
          headers: {
            ...DEFAULT_HEADERS,
            ...(body === undefined && NO_CONTENT_TYPE),
            ...headers,
            ...this.extraHeaders,
            ...fixedHeaders,
          },
          data: body === undefined ? undefined : Buffer.from(body),
          transport: { request },
          signal: deadline.signal,
          responseType: 'arraybuffer',
          maxContentLength: MAX_REPLY_BYTES,
          maxRedirects: 0,
          proxy: false,
          validateStatus: null,
        }),
      );
      const replyHeaders = Object.fromEntries(
        Object.entries(response.headers).map(([name, value]) => [name.toLowerCase(), String(value)]),
      );
      const reply = {
        status: response.status,
        headers: replyHeaders,
        body: readRaw(response.data, replyHeaders['content-type']),
      };
      return { result: 'replied', reply };
    } catch (error) {
      const cause = deadline.signal.aborted ? `timed out after ${timeoutMs} ms` : causeOf(error);
      const via = this.route.proxyUrl === undefined ? '' : ' through the proxy';
      return progress.connected && !HANDSHAKE_REFUSED.test(cause)
        ? { result: 'lost', problem: `no complete reply came (${cause})` }
        : { result: 'notSent', problem: `no connection was made${via} (${cause})` };
    } finally {
      clearTimeout(timer);
    }
  }
}

/** An error's message could quote the URL, and with it a secret. */
function causeOf(error: unknown): string {
  if (error instanceof Error && error.cause instanceof ProxyRefused) return error.cause.message;
  return codeOf(error) ?? 'the connection ended';
}
