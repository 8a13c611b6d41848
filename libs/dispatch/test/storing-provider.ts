import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { HttpService } from '@nestjs/axios';
import axios from 'axios';
import { afterAll, beforeAll } from 'vitest';
import type { Adapter, Dialect } from '#adapter';
import { NO_ADJUSTMENTS, Provider } from '#providers';

interface Reply {
  status: number;
  body: unknown;
  headers?: Record<string, string>;
}

/** A provider that stores every request, whatever it then answers. */
export function useStoringProvider() {
  const http = new HttpService(axios.create());
  const accounts: { reply: Reply; stored: string[] }[] = [];
  const server = createServer(async (request, response) => {
    const { reply, stored } = accounts[Number(request.url!.split('/')[1])];
    stored.push(await text(request));
    const { status, body, headers } = reply;
    // A client that followed a redirection would come back here, and store a second copy.
    const location = status >= 300 && status < 400 ? { location: request.url } : {};
    response.writeHead(status, { ...location, ...headers }).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
  afterAll(() => void server.close());

  return {
    /** An account of its own, at which each request gets this reply. `stored` has the bodies that have arrived there. */
    answering(dialect: Dialect, adapter: Adapter, reply: Reply) {
      const stored: string[] = [];
      const url = `http://127.0.0.1:${(server.address() as any).port}/${accounts.push({ reply, stored }) - 1}`;
      const account: any = {
        id: dialect.name,
        dialect,
        values: { BASE_URL: url, PATCH_URL: url },
        adjustments: NO_ADJUSTMENTS,
        credentials: { kind: 'none' },
        webhookSecrets: [],
        settleMs: 1000,
        timeoutMs: 10_000,
      };
      return { provider: new Provider(account, adapter, http), stored };
    },
  };
}
