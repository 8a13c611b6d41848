import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { STANDARD_OUTPUT } from './log-output.js';

const PREFIX = 'order_gateway_';
const SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, 600];

export class Metrics {
  readonly registry = new Registry();
  private scraping?: Promise<string>;

  constructor() {
    const lost: Counter = new Counter({
      name: `${PREFIX}log_lines_lost_total`,
      help: 'Lines that could not be written to the log.',
      registers: [this.registry],
      collect: () => {
        lost.reset();
        lost.inc(STANDARD_OUTPUT.lostLines);
      },
    });
  }

  /** Scrapes that overlap share one reading, so that no number of them can take up the database's connections. */
  scrape(): Promise<string> {
    return (this.scraping ??= this.registry.metrics().finally(() => (this.scraping = undefined)));
  }

  counter<Label extends string>(name: string, help: string, labelNames: Label[]): Counter<Label> {
    return new Counter({ name: PREFIX + name, help, labelNames, registers: [this.registry] });
  }

  seconds<Label extends string>(name: string, help: string, labelNames: Label[]): Histogram<Label> {
    return new Histogram({ name: PREFIX + name, help, labelNames, buckets: SECONDS, registers: [this.registry] });
  }

  /** Read at each scrape. If it cannot be read it has no value, which is truer than an old one. */
  gauge<Label extends string>(
    name: string,
    help: string,
    labelNames: Label[],
    read: () => Promise<[labels: Record<Label, string>, value: number][]>,
  ): void {
    const gauge: Gauge<Label> = new Gauge({
      name: PREFIX + name,
      help,
      labelNames,
      registers: [this.registry],
      collect: async () => {
        const values = await read().catch(() => []);
        gauge.reset();
        // `reset` leaves a gauge that has no labels at 0.
        gauge.remove({});
        for (const [labels, value] of values) gauge.set(labels, value);
      },
    });
  }
}
