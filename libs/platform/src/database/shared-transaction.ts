import { Batcher } from './batcher.js';
import { isConnectionLost, type Database, type Transaction } from './database.js';

/** Longer than a commit takes, and shorter than Postgres takes to notice a deadlock. */
const LOCK_WAIT_MS = 250;
/** After this long, `work` should hand back the pieces that it has not begun. A slow adjustment can make a piece take seconds. */
export const MAX_SHARED_MS = 1000;

/**
 * Lets work that is due at the same moment share one transaction. It is only ever a short cut: a piece that `work`
 * leaves out is handed back, and so are all if it fails or would have to wait. The caller then does each by itself, so
 * one that is bad or blocked spoils no other.
 */
export class SharedTransaction<In, Out> {
  private readonly batcher: Batcher<In, Out | undefined>;

  /** `work` returns a result for each input that it has done, in the inputs' order. */
  constructor(
    database: Database,
    work: (transaction: Transaction, inputs: In[]) => Promise<(Out | undefined)[]>,
    maxInFlight?: number,
  ) {
    this.batcher = new Batcher(
      (inputs) =>
        database
          .transaction((transaction) => work(transaction, inputs), LOCK_WAIT_MS)
          .catch((error: unknown) => {
            // It may have committed, so it must not simply be done again.
            if (isConnectionLost(error)) throw error;
            return inputs.map(() => undefined);
          }),
      maxInFlight,
    );
  }

  /** The result once it is committed, or nothing if it is handed back. */
  join(input: In): Promise<Out | undefined> {
    return this.batcher.add(input);
  }
}
