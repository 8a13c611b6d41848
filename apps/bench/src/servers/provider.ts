import { createServer } from 'node:http';
import { startSandbox } from '#sandbox';

// The simulators, in a process of their own so that they take no time from the load generator.

const { GATEWAY_URL = '', STEP_MS, PORT } = process.env;
const sandbox = await startSandbox({ gatewayUrl: GATEWAY_URL, stepMs: Number(STEP_MS) });

const PAGES: Record<string, () => unknown> = {
  '/env': () => sandbox.env,
  '/arrivals': () =>
    Object.values(sandbox.providers)
      .flatMap((simulator) => simulator.ledger())
      .map(({ reference, receivedAt }) => [reference, receivedAt]),
};

createServer(({ url = '' }, reply) => reply.end(JSON.stringify(PAGES[url]?.() ?? 'ok'))).listen(
  Number(PORT),
  '127.0.0.1',
);
