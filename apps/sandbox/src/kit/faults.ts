import { createHash } from 'node:crypto';
import { z } from 'zod';

const chance = z.number().min(0).max(1);
const duration = z.number().min(0);

const chances = {
  takeThenHang: chance,
  takeThenReset: chance,
  takeThen502: chance,
  takeThen202: chance,
  takeThen303: chance,
  takeThenErrorIn200: chance,
  takeThenDuplicate: chance,
  pageBeforeTaking: chance,
  failBeforeTaking: chance,
  resetBeforeTaking: chance,
  unavailable: chance,
  throttle: chance,
  expireTokens: chance,
  staleReads: chance,
  dropWebhooks: chance,
  doubleWebhooks: chance,
  delayWebhooks: chance,
  reorderWebhooks: chance,
  earlyWebhook: chance,
  eventHoursAhead: chance,
  eventYearsAhead: chance,
  eventAtTimeZero: chance,
  webhookInList: chance,
  gzipWebhooks: chance,
  oddContentType: chance,
};

export type Chance = keyof typeof chances;

const faultsSchema = z
  .strictObject({
    ...chances,
    tokenLifetimeMs: duration,
    latencyMs: duration,
    lookupLagMs: duration,
    webhookDelayMs: duration,
    ignoreFilter: z.boolean(),
    /** The chances stop after firing this often in all. Durations and `ignoreFilter` last until they are replaced. */
    times: z.int().min(0),
  })
  .partial();

export type Faults = z.infer<typeof faultsSchema>;

export class FaultPlan {
  settings: Faults = {};
  private fired = 0;
  private draws = 0;

  constructor(private readonly seed: string) {}

  set(faults: Faults): void {
    const read = faultsSchema.safeParse(faults);
    if (!read.success) throw new Error(`Invalid faults: ${z.prettifyError(read.error)}`);
    this.settings = read.data;
    this.fired = 0;
  }

  fires(fault: Chance): boolean {
    const probability = this.settings[fault] ?? 0;
    if (probability === 0 || this.fired >= (this.settings.times ?? Infinity)) return false;
    if (this.draw() >= probability) return false;
    this.fired += 1;
    return true;
  }

  private draw(): number {
    this.draws += 1;
    return createHash('sha256').update(`${this.seed}/${this.draws}`).digest().readUInt32BE() / 2 ** 32;
  }
}
