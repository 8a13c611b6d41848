import { createServer, request as forward } from 'node:http';
import { json, text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { freePort } from '#rig';
import { Harness } from './harness.js';

type Env = Record<string, string>;
export type Reply = [status: number, body?: unknown, headers?: Env] | 'reset';

export interface Seen {
  method: string;
  path: string;
  body: string;
  headers: Record<string, unknown>;
}

/** Stands between the gateway and the simulators, so that a test can answer in a provider's place. */
export class ProviderProxy {
  readonly seen: Seen[] = [];
  /** Nothing lets the request through. `pass` gives the simulator's own reply. */
  answer: (request: Seen, pass: () => Promise<[number, any]>) => Reply | undefined | Promise<Reply | undefined> = () =>
    undefined;

  count(line: RegExp, holding = '') {
    return this.seen.filter(
      ({ method, path, body }) => line.test(`${method} ${path}`) && (path + body).includes(holding),
    ).length;
  }

  /**
   * Keeps the next order that the gateway sends from its provider, until `release` is called. Once `arrived` resolves,
   * the request has really left the gateway, which an order's `sending` status does not prove.
   */
  holdNextOrder() {
    let release!: () => void;
    const released = new Promise<undefined>((resolve) => (release = () => resolve(undefined)));
    const arrived = new Promise<void>((resolve) => {
      this.answer = ({ method, path }) => {
        if (method !== 'POST' || !path.endsWith('/productOrder')) return undefined;
        resolve();
        return released;
      };
    });
    onTestFinished(release);
    return { arrived, release };
  }

  /** The settings, with every simulator's address replaced by this one's. */
  async before(sandboxUrl: string, env: Record<string, string | undefined>): Promise<Env> {
    const server = createServer(async (request, response) => {
      const seen = { method: request.method!, path: request.url!, body: await text(request), headers: request.headers };
      this.seen.push(seen);
      const onward = () =>
        new Promise<any>((resolve, reject) =>
          forward(sandboxUrl + seen.path, { method: seen.method, headers: request.headers }, resolve)
            .on('error', reject)
            .end(seen.body),
        );
      try {
        const reply = await this.answer(seen, () => onward().then(async (real) => [real.statusCode, await json(real)]));
        if (reply === 'reset') return void response.destroy();
        if (reply)
          return void response
            .writeHead(reply[0], { 'content-type': 'application/json', ...reply[2] })
            .end(JSON.stringify(reply[1]));
        const real = await onward();
        real.pipe(response.writeHead(real.statusCode, real.headers));
      } catch {
        response.destroy();
      }
    });
    const port = await freePort();
    await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
    onTestFinished(() => server.close().closeAllConnections());
    return Object.fromEntries(
      Object.entries(env).flatMap(([name, value]) =>
        value?.startsWith(sandboxUrl) ? [[name, value.replace(sandboxUrl, `http://127.0.0.1:${port}`)]] : [],
      ),
    );
  }
}

/** A harness for one test, with a proxy that is there from the gateway's first request. */
export async function proxiedHarness(env: Env = {}, answer?: ProviderProxy['answer'], stepMs?: number) {
  const [gateway, proxy] = [new Harness(), new ProviderProxy()];
  if (answer) proxy.answer = answer;
  await gateway.start({ stepMs, env: async (own) => ({ ...(await proxy.before(gateway.sandbox.url, own)), ...env }) });
  onTestFinished(() => gateway.close());
  return { gateway, proxy };
}
