import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { decodeText } from '#input';
import { codeOf, messageOf, parseEnvFile, StartError } from '#platform';

const FIRST_LINE = '# From here, "order-gateway simulators" rewrites this file.';
const LAST_LINE = '# Up to here. Put your own settings, such as API_KEYS, below.';

export function settingsText(settings: Record<string, string>): string {
  const lines = Object.entries(settings).map(
    ([name, value]) => `${name}=${/[\s#]/.test(value) ? `'${value}'` : value}`,
  );
  return lines.join('\n');
}

/** Replaces what an earlier run wrote, and keeps the rest of the file. A real provider's settings are never overridden. */
export function writeSettings(path: string, settings: Record<string, string>): void {
  try {
    const own = withoutOurs(existsSync(path) ? decodeText(readFileSync(path)) : '');
    const { values } = parseEnvFile(own);
    const clashes = Object.keys(settings).filter((name) => values[name] && values[name] !== settings[name]);
    if (clashes.length > 0)
      throw new StartError(`${path} already sets ${clashes.join(', ')}. Remove that, or use another folder or file.`);
    const added = Object.fromEntries(Object.entries(settings).filter(([name]) => !values[name]));
    writeFileSync(`${path}.tmp`, `${FIRST_LINE}\n${settingsText(added)}\n${LAST_LINE}\n${own}`, { mode: 0o600 });
    renameSync(`${path}.tmp`, path);
  } catch (error) {
    if (error instanceof StartError) throw error;
    throw new StartError(`${path} cannot be written: ${codeOf(error) ?? messageOf(error)}.`);
  }
}

function withoutOurs(text: string): string {
  const lines = text.split(/\r?\n/);
  const [first, last] = [lines.indexOf(FIRST_LINE), lines.indexOf(LAST_LINE)];
  return (first < 0 || last < first ? lines : lines.toSpliced(first, last - first + 1)).join('\n');
}
