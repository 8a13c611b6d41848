import { STATUS_CODES } from 'node:http';
import type { HarEntry, HarRequest, HarResponse } from './har.dto.js';
import type { TimelineEntry } from './timeline.dto.js';

type Headers = Record<string, string | undefined>;

/** The `detail` of a request or a reply. Releases up to 0.3.0 stored no `baseUrl`. */
interface Stored {
  baseUrl?: string;
  status?: number;
  headers?: Headers;
  body?: unknown;
}

export interface Addresses {
  /** For a request that was stored without its own. */
  baseUrl: string;
  webhookUrl(notificationId: string | undefined): string;
}

const JSON_TYPE = 'application/json';
const HTTP = { httpVersion: 'HTTP/1.1', cookies: [] as [], headersSize: -1 } as const;

/** Pairs each request in a timeline with its reply, and shows each notification as the request that it was. */
export function harEntries(timeline: readonly TimelineEntry[], addresses: Addresses): HarEntry[] {
  const entries: HarEntry[] = [];
  // An order has only one request out at a time, but notifications may arrive before its reply.
  let unanswered: HarEntry | undefined;
  for (const entry of timeline) {
    if (entry.kind === 'notification') entries.push(received(entry, addresses));
    if (entry.kind === 'request') entries.push((unanswered = sent(entry, addresses)));
    if (!unanswered || (entry.kind !== 'reply' && entry.code !== 'notSent')) continue;
    if (entry.kind === 'reply') Object.assign(unanswered, answered(unanswered, entry));
    else entries.splice(entries.lastIndexOf(unanswered), 1);
    unanswered = undefined;
  }
  return entries;
}

function sent(entry: TimelineEntry, addresses: Addresses): HarEntry {
  const { baseUrl = addresses.baseUrl, headers, body } = (entry.detail ?? {}) as Stored;
  const [method = '', path = ''] = entry.summary.split(' ');
  const request = harRequest(method, baseUrl + path, { Accept: JSON_TYPE, ...headers }, body, whyMissing(entry));
  return { ...timed(entry.at, 0), request, response: harResponse({}), comment: 'No reply is on record.' };
}

function answered({ startedDateTime }: HarEntry, reply: TimelineEntry): Partial<HarEntry> {
  // The summary outlives the stored reply, and names its status.
  const status = Number(/it answered (\d{3})/.exec(reply.summary)?.[1] ?? 0);
  return {
    ...timed(startedDateTime, Date.parse(reply.at) - Date.parse(startedDateTime)),
    response: harResponse(reply.detail ?? { status }, whyMissing(reply)),
    comment: reply.summary,
  };
}

function received(entry: TimelineEntry, addresses: Addresses): HarEntry {
  const request = harRequest('POST', addresses.webhookUrl(entry.notificationId), {}, entry.detail, whyMissing(entry));
  return { ...timed(entry.at, 0), request, response: harResponse({ status: 204 }), comment: entry.summary };
}

function whyMissing({ detail, omittedBytes }: TimelineEntry): string | undefined {
  if (omittedBytes !== undefined) return `Its ${omittedBytes} bytes are left out. The order's timeline has them.`;
  return detail === undefined ? 'Its headers and body have been erased.' : undefined;
}

function timed(startedDateTime: string, ms: number): Pick<HarEntry, 'startedDateTime' | 'time' | 'timings' | 'cache'> {
  return { startedDateTime, time: ms, timings: { send: 0, wait: ms, receive: 0 }, cache: {} };
}

function harRequest(method: string, url: string, given: Headers, body: unknown, comment?: string): HarRequest {
  const text = textOf(body);
  const mimeType = given['Content-Type'] ?? JSON_TYPE;
  return {
    ...HTTP,
    method,
    url,
    headers: listed(text === undefined ? given : { ...given, 'Content-Type': mimeType }),
    queryString: [...new URLSearchParams(url.split('?')[1])].map(([name, value]) => ({ name, value })),
    postData: text === undefined ? undefined : { mimeType, text },
    bodySize: Buffer.byteLength(text ?? ''),
    comment,
  };
}

function harResponse({ status = 0, headers = {}, body }: Stored, comment?: string): HarResponse {
  const text = textOf(body);
  const size = Buffer.byteLength(text ?? '');
  return {
    ...HTTP,
    status,
    statusText: STATUS_CODES[status] ?? '',
    headers: listed(headers),
    content: { size, mimeType: headers['content-type'] ?? JSON_TYPE, text, comment },
    redirectURL: status >= 300 && status < 400 ? (headers.location ?? '') : '',
    bodySize: size,
  };
}

function listed(headers: Headers): HarRequest['headers'] {
  return Object.entries(headers).flatMap(([name, value]) => (value === undefined ? [] : { name, value }));
}

function textOf(body: unknown): string | undefined {
  return typeof body === 'string' || body === undefined ? body : JSON.stringify(body);
}
