import { loadCatalog, type Catalog } from '#catalog';
import {
  NO_ENV_FILE,
  readSettings,
  SettingsReader,
  StartError,
  unknownNames,
  type Env,
  type EnvFile,
  type Settings,
} from '#platform';
import { readAccounts, settingsPrefix, type Account } from '#providers';
import { DIALECTS } from './adapters.js';

/** What is wrong with the settings, or may be, without stopping the start. */
interface Doubts {
  misspellings: string[];
  /** What is not taken as it was written. */
  remarks: string[];
}

export interface Config extends Doubts {
  settings: Settings;
  accounts: Account[];
  catalog: Catalog;
}

/** Everything that `serve` needs, or one error that lists every fault. The environment counts before the file. */
export function readConfig(given: Env, file = NO_ENV_FILE): Config {
  const env = { ...file.values, ...given };
  const read = new SettingsReader(env);
  const settings = readSettings(read);
  if (!read.text('API_KEYS') && !read.text('OIDC_ISSUER'))
    read.faults.push('API_KEYS is required, with at least one name:role:secret, unless OIDC_ISSUER is set.');
  const accounts = readAccounts(read, DIALECTS);
  const prefixes = accounts.map(({ id }) => settingsPrefix(id));
  const dialectKeys = DIALECTS.flatMap((dialect) => Object.keys(dialect.settings));
  const { misspellings, strangers } = unknownNames(env, file.values, read.names, prefixes, dialectKeys);
  const remarks = [...file.remarks, ...read.remarks, ...strangers.map((name) => `${name} in .env is not a setting.`)];
  refuseFaults(read, { misspellings, remarks });
  const known = new Set([...accounts.map(({ id }) => id), ...DIALECTS.map(({ name }) => name)]);
  return { settings, accounts, catalog: loadCatalog(settings.catalogFile, [...known]), misspellings, remarks };
}

/** The gateway's own settings, for a command that needs no key and no provider. */
export function readOwnSettings(given: Env, file: EnvFile = NO_ENV_FILE): { settings: Settings } & Doubts {
  const env = { ...file.values, ...given };
  const read = new SettingsReader(env);
  const settings = readSettings(read);
  const { misspellings } = unknownNames(env, file.values, read.names, []);
  const doubts = { misspellings, remarks: [...file.remarks, ...read.remarks] };
  refuseFaults(read, doubts);
  return { settings, ...doubts };
}

/** A doubt is often the cause of a fault, so it is listed too. */
function refuseFaults({ faults }: SettingsReader, { misspellings, remarks }: Doubts): void {
  if (faults.length === 0) return;
  const lines = [...misspellings, ...faults, ...remarks].map((line) => `  - ${line}`);
  throw new StartError(`The settings are not valid (see .env.example):\n${lines.join('\n')}`);
}
