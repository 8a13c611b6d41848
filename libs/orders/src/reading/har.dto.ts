import { FreeObject } from '#input';

interface Header {
  name: string;
  value: string;
}

interface HarMessage {
  httpVersion: string;
  cookies: [];
  headers: Header[];
  headersSize: -1;
  bodySize: number;
}

export interface HarRequest extends HarMessage {
  method: string;
  url: string;
  queryString: Header[];
  postData?: { mimeType: string; text: string };
  comment?: string;
}

export interface HarResponse extends HarMessage {
  /** 0 if no reply came. */
  status: number;
  statusText: string;
  content: { size: number; mimeType: string; text?: string; comment?: string };
  redirectURL: string;
}

export interface HarEntry {
  startedDateTime: string;
  time: number;
  request: HarRequest;
  response: HarResponse;
  cache: Record<string, never>;
  timings: { send: number; wait: number; receive: number };
  comment: string;
}

export class Har {
  @FreeObject('An HTTP Archive, version 1.2, with one entry for each request and each notification.', {
    required: true,
  })
  log!: { version: '1.2'; creator: { name: string; version: string }; entries: HarEntry[]; comment: string };
}
