import { StartError, type Env, type EnvFile } from '#platform';
import { GatewayClient, runTrial, scenarioTemplate, type TrialOptions } from '#trial';
import { DIALECTS } from '../adapters.js';
import { readOwnSettings } from '../config.js';
import { VERSION } from '../package.js';
import { stopSignal } from './stop-signal.js';

export interface TrialFlags extends Pick<TrialOptions, 'file' | 'only' | 'again'> {
  out?: string;
  wait: number;
  key?: string;
  template?: boolean;
}

export async function trial(env: Env, file: EnvFile, providerId: string, flags: TrialFlags): Promise<void> {
  const { publicUrl, apiKeys } = readOwnSettings(env, file).settings;
  const key = flags.key ?? apiKeys.find(({ role }) => role === 'operator')?.secret;
  if (key === undefined) throw new StartError('A trial needs an operator’s key. Give --key, or put one in API_KEYS.');
  if (/[^!-~]/.test(key)) throw new StartError('--key must hold no space or accent.');
  const client = new GatewayClient(publicUrl, key);

  const provider = await client.provider(providerId);
  const dialect = DIALECTS.find(({ name }) => name === provider.dialect);
  if (!dialect) throw new StartError(`This release does not know the dialect ${provider.dialect}.`);
  if (flags.template) {
    process.stdout.write(scenarioTemplate(dialect));
    return;
  }
  const { out = `trial-${provider.id}`, wait: waitSeconds } = flags;
  const options = { ...flags, out, waitSeconds, version: VERSION, signal: stopSignal().signal };
  if (!(await runTrial(client, provider, dialect, options))) process.exitCode = 1;
}
