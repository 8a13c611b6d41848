import { pointerTo, type Fault, type JsonObject, type Params, type Warning, type WarningCode } from '#model';
import type { Findings } from './contract/findings.js';

/** The codes of the rules that any adapter may have. */
export const GENERAL_CODES = ['required', 'invalid', 'tooLong', 'duplicate', 'wrongType', 'notAllowed'] as const;

type GeneralCode = (typeof GENERAL_CODES)[number];

/**
 * Collects the faults and warnings that an adapter's rules find, so that the caller gets all of them in one reply.
 * `Code` lists the provider's own fault codes. Pass the values that a message mentions as `params`; `providerName` is
 * added.
 */
export class Checks<Code extends string = never> implements Findings {
  readonly faults: Fault[] = [];
  readonly warnings: Warning[] = [];

  constructor(private readonly providerName: string) {}

  fault(path: string, code: Code | GeneralCode, message: string, params?: Params): void {
    this.faults.push({ path, code, params: { providerName: this.providerName, ...params }, message });
  }

  warn(path: string, code: WarningCode, message: string, params?: Params): void {
    this.warnings.push({ path, code, params: { providerName: this.providerName, ...params }, message });
  }

  /** Warns that the provider does not get the value at `path`. */
  notSent(path: string, message: string, params?: Params): void {
    this.warn(path, 'notSent', message, params);
  }

  /**
   * Adds a fault if `value` is missing. `what` completes "<provider> needs ...". The last argument gives the fault's
   * code and params.
   */
  need<T>(
    path: string,
    value: T | undefined,
    what: string,
    { code = 'required', ...params }: { code?: Code | GeneralCode } & Params = {},
  ): value is T {
    if (value === undefined) this.fault(path, code, `${this.providerName} needs ${what}.`, params);
    return value !== undefined;
  }

  maxLength(path: string, value: string | undefined, limit: number, code: Code | GeneralCode = 'tooLong'): void {
    if (value === undefined || value.length <= limit) return;
    const count = Array.from(value).length;
    if (count > limit) {
      const message = `${this.providerName} takes at most ${limit} characters here, and this has ${count}.`;
      this.fault(path, code, message, { limit, count });
    }
  }

  /** Warns of each key of `options` that is not one of `allowed`. `path` is where in the body the options are. */
  knownOptions(options: JsonObject | undefined, allowed: readonly string[], path = '/providerOptions'): void {
    for (const name of Object.keys(options ?? {})) {
      if (!allowed.includes(name)) this.unknownOption(pointerTo(path, name), allowed);
    }
  }

  unknownOption(path: string, allowed: readonly string[]): void {
    const offered = allowed.length > 0 ? ` It takes: ${allowed.join(', ')}.` : '';
    this.warn(path, 'unknownOption', `${this.providerName} has no such option here.${offered}`, { allowed });
  }
}
