import Fastify from 'fastify';
import type { Installer, Simulator } from './simulator.js';
import { Store } from './store.js';

const CRM_PATH = '/crm/events';

export interface SandboxOptions {
  /** Webhooks go to `<gatewayUrl>/webhooks/<provider>`, or to whatever a hub was given. */
  gatewayUrl: string;
  /** On loopback; any free port by default. */
  port?: number;
  stepMs?: number;
  /** Seeds the faults. */
  seed?: number;
  /** When given, everything but the faults survives a restart. */
  stateFile?: string;
  /** A restart takes the last port again if that is free, for a gateway that has subscribed `crmUrl`. */
  keepsPort?: boolean;
}

export interface Sandbox {
  url: string;
  /** A CRM's callback that takes every event and does nothing. */
  crmUrl: string;
  /** The gateway's settings to reach every simulator. */
  env: Record<string, string>;
  providers: Record<string, Simulator>;
  close(): Promise<void>;
}

export async function serve(installers: readonly Installer[], options: SandboxOptions): Promise<Sandbox> {
  const { gatewayUrl, port = 0, stepMs = 600, seed = 1, stateFile } = options;
  const store = new Store(stateFile);
  const server = Fastify({ forceCloseConnections: true });
  // Bodies stay text until the caller is authenticated, so that each provider can refuse them in its own words.
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', { parseAs: 'string' }, (_request, body, done) => done(null, body));

  const installed = installers.map((install) => install(server, { store, gatewayUrl, stepMs, seed }));
  server.post(CRM_PATH, (_request, reply) => reply.code(204).send());

  const ports = store.table<number>('ports');
  const listen = (on: number): Promise<string> => server.listen({ host: '127.0.0.1', port: on });
  const last = options.keepsPort ? ports.get('last') : undefined;
  const url = last === undefined ? await listen(port) : await listen(last).catch(() => listen(0));
  ports.set('last', Number(new URL(url).port));
  const env = { PROVIDERS: installed.map(({ id, dialect }) => (id === dialect ? id : `${id}:${dialect}`)).join(',') };
  for (const each of installed) Object.assign(env, each.start(url));

  return {
    url,
    crmUrl: url + CRM_PATH,
    env,
    providers: Object.fromEntries(installed.map(({ id, simulator }) => [id, simulator])),
    async close() {
      for (const each of installed) each.stop();
      await server.close();
      store.close();
    },
  };
}
