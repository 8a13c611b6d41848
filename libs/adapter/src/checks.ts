import { pointerTo, type Fault, type JsonObject, type Warning } from '#model';
import type { Findings } from './contract/findings.js';

/** The codes of the rules that any adapter may have. */
export const GENERAL_CODES = ['required', 'invalid', 'tooLong', 'duplicate', 'wrongType', 'notAllowed'] as const;

type GeneralCode = (typeof GENERAL_CODES)[number];

/** Collects what an adapter's rules find, so that the caller hears all of it at once. `Code` is its own rules'. */
export class Checks<Code extends string = never> implements Findings {
  readonly faults: Fault[] = [];
  readonly warnings: Warning[] = [];

  constructor(private readonly provider: string) {}

  fault(path: string, code: Code | GeneralCode, message: string): void {
    this.faults.push({ path, code, message });
  }

  warn(path: string, message: string): void {
    this.warnings.push({ path, message });
  }

  /** `what` completes "<provider> needs ...". */
  need<T>(path: string, value: T | undefined, what: string, code: Code | GeneralCode = 'required'): value is T {
    if (value === undefined) this.fault(path, code, `${this.provider} needs ${what}.`);
    return value !== undefined;
  }

  maxLength(path: string, value: string | undefined, limit: number, code: Code | GeneralCode = 'tooLong'): void {
    if (value === undefined || value.length <= limit) return;
    const characters = Array.from(value).length;
    if (characters > limit) {
      this.fault(path, code, `${this.provider} takes at most ${limit} characters here, and this has ${characters}.`);
    }
  }

  /** Warns of each key of `providerOptions` that is not one of `known`. */
  knownOptions(options: JsonObject | undefined, known: readonly string[]): void {
    for (const name of Object.keys(options ?? {})) {
      if (known.includes(name)) continue;
      const offered = known.length > 0 ? ` It takes: ${known.join(', ')}.` : '';
      this.warn(pointerTo('/providerOptions', name), `${this.provider} has no such option here.${offered}`);
    }
  }
}
