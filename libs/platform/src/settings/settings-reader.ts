import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { codeOf } from '../logger.js';
import { readTextFile } from './text-file.js';

export type Env = Readonly<Record<string, string | undefined>>;

/** Reads settings one by one and collects their faults. It never quotes a value, which may be a secret. */
export class SettingsReader {
  readonly faults: string[] = [];
  /** Values that are not taken exactly as they were written. */
  readonly remarks: string[] = [];
  private readonly values = new Map<string, string | undefined>();

  constructor(private readonly env: Env) {}

  /** Every name that has been asked for, whether it was set or not. */
  get names(): string[] {
    return [...this.values.keys()];
  }

  /** The value of `name`, or what is in the file that `<name>_FILE` names. */
  text(name: string): string | undefined {
    if (!this.values.has(name)) this.values.set(name, this.find(name));
    return this.values.get(name);
  }

  list(name: string): string[] {
    return (this.text(name) ?? '').split(/[,\n]/).flatMap((entry) => entry.trim() || []);
  }

  number(name: string, min: number, max: number, { whole = true } = {}): number | undefined {
    const rule = z.coerce.number().min(min).max(max);
    return this.read(name, whole ? rule.int() : rule, `a ${whole ? 'whole ' : ''}number from ${min} to ${max}`);
  }

  millis(name: string, min = 10): number | undefined {
    return this.number(name, min, name.endsWith('POLL_MS') ? 365 * 86_400_000 : 86_400_000);
  }

  url(name: string, protocols = ['http', 'https']): string | undefined {
    // All from a `#` on is dropped, and what is left of a password may well pass for a host and a port.
    const rule = z.url({ protocol: new RegExp(`^(${protocols.join('|')})$`) }).refine((url) => !url.includes('#'));
    const starts = protocols.map((protocol) => `${protocol}://`).join(' or ');
    const hint = /[#@]/.test(this.text(name) ?? '') ? '. In a password, write # as %23, / as %2F and ? as %3F' : '';
    return this.read(name, rule, `a URL that starts with ${starts}${hint}`);
  }

  proxyUrl(name: string): string | undefined {
    const url = this.url(name);
    if (url === undefined) return undefined;
    const { username, password, pathname, search } = new URL(url);
    if (pathname !== '/' || search)
      this.faults.push(`${name} must end with its port. In a password, write / as %2F and ? as %3F.`);
    try {
      decodeURIComponent(`${username}:${password}`);
    } catch {
      this.faults.push(`In the password of ${name}, write % as %25.`);
    }
    return url;
  }

  choice<T extends string>(name: string, choices: readonly [T, ...T[]]): T | undefined {
    return this.read(name, z.string().toLowerCase().pipe(z.enum(choices)), `one of: ${choices.join(', ')}`);
  }

  /** What is in the file that `name` names. */
  file(name: string): Buffer | undefined {
    const path = this.text(name);
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      this.faults.push(`${name} names a file that cannot be read (${codeOf(error) ?? ''}).`);
      return undefined;
    }
  }

  /** The certificates of a private authority. Node would take a file that holds none, and then trust nobody. */
  authority(name: string): Buffer | undefined {
    const pem = this.file(name);
    if (pem?.includes('CERTIFICATE-----') === false)
      this.faults.push(`${name} must name a certificate in PEM, which starts with -----BEGIN CERTIFICATE-----.`);
    return pem;
  }

  private find(name: string): string | undefined {
    const said = this.env[name]?.trim() || undefined;
    const path = name.endsWith('_FILE') ? undefined : this.env[`${name}_FILE`]?.trim();
    if (said && path) this.faults.push(`Set ${name} or ${name}_FILE, not both.`);
    if (path) return this.fromFile(`${name}_FILE`, path);
    if (said && said !== this.env[name]?.replace(/[\r\n]+$/, ''))
      this.remarks.push(`The spaces around ${name} are left out. If they are part of it, give it in ${name}_FILE.`);
    return said;
  }

  private fromFile(name: string, path: string): string | undefined {
    const { text, problem } = readTextFile(path);
    const value = text?.replace(/[\r\n]\s*$/, '') || undefined;
    if (value !== value?.trim()) this.remarks.push(`The value in ${name} begins or ends with a space, which is kept.`);
    if (!value) this.faults.push(`${name} names a file that ${problem ? `cannot be read (${problem})` : 'is empty'}.`);
    return value;
  }

  private read<T>(name: string, rule: z.ZodType<T>, expected: string): T | undefined {
    const said = this.text(name);
    if (said === undefined) return undefined;
    const result = rule.safeParse(said);
    if (!result.success) this.faults.push(`${name} must be ${expected}.`);
    return result.data;
  }
}
