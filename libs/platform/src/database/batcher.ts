import { isOutage } from './database.js';

interface Waiting<In, Out> {
  input: In;
  resolve(output: Out): void;
  reject(error: unknown): void;
}

const MAX_BATCH = 64;

/**
 * Group commit: requests that arrive while a write is out share the next one. A lone request waits for nothing, and
 * nobody is answered before their own row is committed.
 */
export class Batcher<In, Out> {
  private readonly waiting: Waiting<In, Out>[] = [];
  private inFlight = 0;
  private scheduled = false;

  /** `write` returns one result for each input, in order. With two in flight, Postgres works on one while we prepare the next. */
  constructor(
    private readonly write: (inputs: In[]) => Promise<Out[]>,
    private readonly maxInFlight = 2,
  ) {}

  add(input: In): Promise<Out> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ input, resolve, reject });
      this.schedule();
    });
  }

  private schedule(): void {
    if (this.scheduled || this.inFlight >= this.maxInFlight || this.waiting.length === 0) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.inFlight++;
      void this.flush(this.waiting.splice(0, MAX_BATCH)).finally(() => {
        this.inFlight--;
        this.schedule();
      });
      this.schedule();
    });
  }

  private async flush(batch: Waiting<In, Out>[]): Promise<void> {
    if (batch.length === 0) return;
    try {
      const outputs = await this.write(batch.map(({ input }) => input));
      outputs.forEach((output, index) => batch[index]?.resolve(output));
    } catch (error) {
      // Those who queued behind an outage hear of it now, not after one timeout each.
      if (isOutage(error)) for (const waiting of [...batch, ...this.waiting.splice(0)]) waiting.reject(error);
      else if (batch.length === 1) batch[0]?.reject(error);
      // One bad row must not fail its neighbours.
      else for (const waiting of batch) await this.flush([waiting]);
    }
  }
}
