import { loadCatalog, type Catalog } from '#catalog';
import { badSettings, readSettings, SettingsReader, type Env, type Settings } from '#platform';
import { readAccounts, type Account } from '#providers';
import { DIALECTS } from './adapters.js';

export interface Config {
  settings: Settings;
  accounts: Account[];
  catalog: Catalog;
}

/** Everything that `serve` needs, or one error that lists every fault. */
export function readConfig(env: Env): Config {
  const read = new SettingsReader(env);
  const settings = readSettings(read);
  if (!read.text('API_KEYS')) read.faults.push('API_KEYS is required: at least one name:role:secret.');
  const accounts = readAccounts(read, DIALECTS);
  if (read.faults.length > 0) throw badSettings(read.faults);
  const known = new Set([...accounts.map(({ id }) => id), ...DIALECTS.map(({ name }) => name)]);
  return { settings, accounts, catalog: loadCatalog(settings.catalogFile, [...known]) };
}
