import { createServer } from 'node:http';
import { startSandbox } from '#sandbox';

// The simulators, in a process of their own so that they take no time from the load generator.

const { GATEWAY_URL = '', STEP_MS, PORT } = process.env;
const sandbox = await startSandbox({ gatewayUrl: GATEWAY_URL, stepMs: Number(STEP_MS) });

createServer((_request, reply) => reply.end(JSON.stringify(sandbox.env))).listen(Number(PORT), '127.0.0.1');
