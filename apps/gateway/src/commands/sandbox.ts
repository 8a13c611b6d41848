import { join } from 'node:path';
import type { Env, EnvFile } from '#platform';
import { startSandbox } from '#sandbox';
import { readConfig, readOwnSettings } from '../config.js';
import { SandboxModule } from '../controllers/sandbox.controller.js';
import { startGateway } from '../gateway.js';
import { SANDBOX_CATALOG } from '../package.js';
import { discard, throwawayFolder } from './sandbox/throwaway-folder.js';
import { placeExamples, SANDBOX_KEY, sayWhatToTry } from './sandbox/tour.js';
import { stopSignal } from './stop-signal.js';

/** Only these are taken from the environment, so that a production `.env` can never give the sandbox a real database or provider. */
const PASSED_ON = [
  'PORT',
  'DATA_DIR',
  'REDIS_URL',
  'CATALOG_FILE',
  'HUB_ALLOWED_CIDRS',
  'SWEEP_MS',
  'LEASE_MS',
  'LOG_LEVEL',
  'OTEL_EXPORTER_OTLP_ENDPOINT',
];

const DEFAULTS = {
  CATALOG_FILE: SANDBOX_CATALOG,
  API_KEYS: `sandbox:operator:${SANDBOX_KEY}`,
  HUB_ALLOWED_CIDRS: '127.0.0.0/8,::1/128',
  LOG_LEVEL: 'error',
};

export async function sandbox(environment: Env, file: EnvFile, { empty = false } = {}): Promise<void> {
  const given = { ...file.values, ...environment };
  const { signal, stopped } = stopSignal();
  const env: Env = {
    ...DEFAULTS,
    ...Object.fromEntries(PASSED_ON.filter((name) => given[name]?.trim()).map((name) => [name, given[name]])),
  };
  const { publicUrl, dataDir } = readOwnSettings(env).settings;

  const folder = empty ? await throwawayFolder(dataDir) : join(dataDir, 'sandbox');
  console.log(`Starting the sandbox. Its data is in ${folder}${empty ? ' until it stops' : ''}`);
  const simulators = await startSandbox({
    gatewayUrl: publicUrl,
    stateFile: join(folder, 'simulators.json'),
    keepsPort: true,
  });
  try {
    const config = readConfig({ ...env, ...simulators.env, DATA_DIR: folder });
    // The simulators answer in seconds, where a provider takes minutes.
    for (const account of config.accounts) Object.assign(account, { timeoutMs: 5000, settleMs: 3000 });
    const gateway = await startGateway(config, { modules: [SandboxModule.for(simulators)] });
    try {
      if (!empty) await placeExamples(config, gateway.app, simulators, signal);
      sayWhatToTry(publicUrl);
      await stopped;
    } finally {
      await gateway.close();
    }
  } finally {
    await simulators.close();
    if (empty) await discard(folder);
  }
  console.log('Stopped.');
}
