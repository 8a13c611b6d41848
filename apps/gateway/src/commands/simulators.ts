import { join } from 'node:path';
import { codeOf, messageOf, StartError, type Env, type EnvFile } from '#platform';
import { settingsPrefix } from '#providers';
import { startSimulators, type Sandbox } from '#sandbox';
import { readOwnSettings } from '../config.js';
import { SANDBOX_CATALOG } from '../package.js';
import { settingsText, writeSettings } from './simulators/settings-file.js';
import { stopSignal } from './stop-signal.js';

/** The simulators list a new order at once, where a provider may take minutes. */
const SETTLE_MS = '3000';

export interface SimulatorFlags {
  port: number;
  gateway?: string;
  envFile?: string;
  /** Each is `provider:name`. */
  deviate?: string[];
}

export async function simulators(env: Env, file: EnvFile, flags: SimulatorFlags): Promise<void> {
  const { stopped } = stopSignal();
  const { publicUrl, dataDir } = readOwnSettings(env, file).settings;
  const gatewayUrl = flags.gateway ?? publicUrl;
  const stateFile = join(dataDir, `simulators-${flags.port}.json`);
  const running = await startSimulators({ gatewayUrl, port: flags.port, stateFile }).catch((error: unknown) => {
    const isTaken = codeOf(error) === 'EADDRINUSE';
    const problem = isTaken ? `port ${flags.port} is already in use. Give another with --port.` : messageOf(error);
    throw new StartError(`The simulators cannot start: ${problem}`);
  });
  try {
    plant(running, flags.deviate ?? []);
    const settings = settingsFor(running, gatewayUrl);
    if (flags.envFile) writeSettings(flags.envFile, settings);
    // Every line is a setting or a comment, so the output can be saved as a `.env` file too.
    console.log(flags.envFile ? `# The settings for "serve" are in ${flags.envFile}.` : settingsText(settings));
    console.log(`# The simulators listen at ${running.url}, and notify ${gatewayUrl}. Ctrl-C stops them.`);
    await stopped;
  } finally {
    await running.close();
  }
}

function plant({ providers }: Sandbox, deviations: readonly string[]): void {
  const ids = Object.keys(providers);
  const stray = deviations.find((each) => !ids.some((id) => each.startsWith(`${id}:`)));
  if (stray !== undefined)
    throw new StartError(`Write --deviate as provider:name, not "${stray}". The providers are: ${ids.join(', ')}.`);
  for (const [id, simulator] of Object.entries(providers)) {
    try {
      simulator.deviate(
        deviations.filter((each) => each.startsWith(`${id}:`)).map((each) => each.slice(id.length + 1)),
      );
    } catch (error) {
      throw new StartError(`${id}: ${messageOf(error)}`);
    }
  }
}

function settingsFor({ env, providers }: Sandbox, gatewayUrl: string): Record<string, string> {
  const settling = Object.keys(providers).map((id) => [`${settingsPrefix(id)}SETTLE_MS`, SETTLE_MS] as const);
  const { hostname, port } = new URL(gatewayUrl);
  const isDirect = port !== '' && ['127.0.0.1', 'localhost'].includes(hostname);
  return {
    PUBLIC_URL: gatewayUrl,
    ...(isDirect && { PORT: port }),
    CATALOG_FILE: SANDBOX_CATALOG,
    ...env,
    ...Object.fromEntries(settling),
  };
}
