import { editsBetween, nearest } from '#input';
import type { Env } from './settings-reader.js';

/** Docker Compose reads these from the same file. */
const FOR_COMPOSE = /^(POSTGRES_PASSWORD|PUBLISH_ADDRESS|COMPOSE_\w+)$/;
/** Kubernetes sets these for every service in the namespace, and one may be named after a provider. */
const SERVICE_LINK = /_(SERVICE_HOST|SERVICE_PORT\w*|PORT|PORT_\d\w*)$/;

const OTHER_NAMES = new Map([
  ['DB_URL', 'DATABASE_URL'],
  ['POSTGRES_URL', 'DATABASE_URL'],
  ['POSTGRESQL_URL', 'DATABASE_URL'],
]);

export interface UnknownNames {
  /** Names that were surely meant for the gateway, each as a sentence with the nearest setting. */
  misspellings: string[];
  /** The other names in `.env` that nothing reads. */
  strangers: string[];
}

/**
 * Finds what is set and never read. The environment is full of other programs' variables, so a name counts as
 * misspelt only if it is close to one of ours or begins with one of the providers' `prefixes`.
 */
export function unknownNames(
  env: Env,
  inFile: Env,
  asked: readonly string[],
  prefixes: readonly string[],
  dialectKeys: readonly string[] = [],
): UnknownNames {
  const known = asked.flatMap((name) => (name.endsWith('_FILE') ? name : [name, `${name}_FILE`]));
  // HISTFILE is no slip of HOST_FILE.
  const likely = known.filter((name) => !/^[A-Z]{4}_FILE$/.test(name));
  const providerKeys = prefixes.flatMap((prefix) =>
    known.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length - 1)),
  );
  providerKeys.push(...dialectKeys.map((key) => `_${key}`));
  const found: UnknownNames = { misspellings: [], strangers: [] };
  for (const [name, value] of Object.entries(env)) {
    if (!value?.trim() || known.includes(name) || FOR_COMPOSE.test(name) || SERVICE_LINK.test(name)) continue;
    const usual = OTHER_NAMES.get(name);
    const meant = usual ?? known.find((other) => isScrambled(name, other)) ?? nearest(name, likely) ?? '';
    const isClose = usual
      ? !env[usual]
      : isScrambled(name, meant) || (isSlipOf(name, meant) && !(env[meant] && name.startsWith(`${meant}_`)));
    // A provider that has been taken out of PROVIDERS may keep its settings.
    const isOtherProviders = !isClose || env[meant] ? isOfOtherProvider(name, providerKeys, prefixes) : false;
    if (isOtherProviders) continue;
    if (isClose || prefixes.some((prefix) => name.startsWith(prefix)))
      found.misspellings.push(`${name} is not a setting. Did you mean ${meant}?`);
    else if (name in inFile) found.strangers.push(name);
  }
  return found;
}

function isSlipOf(name: string, known: string): boolean {
  return editsBetween(name, known) <= (known.replace(/_FILE$/, '').length > 8 ? 2 : 1);
}

/** Two neighbouring letters swapped, which would count as two edits. */
function isScrambled(name: string, known: string): boolean {
  const at = Array.from(name).findIndex((letter, index) => letter !== known[index]);
  return at >= 0 && name.slice(0, at) + name.charAt(at + 1) + name.charAt(at) + name.slice(at + 2) === known;
}

function isOfOtherProvider(name: string, keys: readonly string[], prefixes: readonly string[]): boolean {
  return keys.some((key) => name.endsWith(key) && !prefixes.includes(name.slice(0, 1 - key.length)));
}
