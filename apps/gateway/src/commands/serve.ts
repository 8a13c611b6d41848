import { setFlagsFromString } from 'node:v8';
import { collectDefaultMetrics } from 'prom-client';
import { Metrics, type Env, type EnvFile } from '#platform';
import { readConfig } from '../config.js';
import { startGateway } from '../gateway.js';
import { stopSignal } from './stop-signal.js';

export async function serve(env: Env, file: EnvFile): Promise<void> {
  // On a machine with much memory, V8 lets garbage pile up to three times the live heap before it collects.
  setFlagsFromString('--heap-growing-percent=40');
  const { signal, stopped } = stopSignal();
  const gateway = await startGateway(readConfig(env, file), { signal });
  collectDefaultMetrics({ register: gateway.app.get(Metrics).registry });
  await stopped;
  await gateway.close();
}
