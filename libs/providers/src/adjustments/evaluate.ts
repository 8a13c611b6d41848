import { readRaw } from '#input';
import { ExpressionThread, type Answer } from './expression-thread.js';

// An expression usually takes a millisecond. One that takes long starts again on a second thread, so that the quick
// ones do not wait behind it.
const QUICK = new ExpressionThread(150);
const PATIENT = new ExpressionThread(2000);

/** `message` holds nothing from the body, so it may be logged. `detail` may quote it. */
export class AdjustmentFailed extends Error {
  constructor(
    message: string,
    readonly detail?: string,
  ) {
    super(message);
  }

  get full(): string {
    return this.detail ? `${this.message}: ${this.detail}` : this.message;
  }
}

/** The expression has neither failed nor finished on the quick thread. */
export class AdjustmentSlow extends Error {}

export type Evaluate = typeof evaluate;

/** Gives the object or list that the expression makes of a body. `name` is its key in the file, for messages. */
export async function evaluate(name: string, source: string, body: unknown): Promise<object> {
  const quick = await QUICK.ask(source, body);
  return valueOf(name, quick.ranOutOf === 'time' ? await PATIENT.ask(source, body) : quick);
}

/** As `evaluate`, for a caller that others wait for. Throws `AdjustmentSlow` rather than wait for the second thread. */
export async function evaluateQuickly(name: string, source: string, body: unknown): Promise<object> {
  const quick = await QUICK.ask(source, body);
  if (quick.ranOutOf === 'time') throw new AdjustmentSlow();
  return valueOf(name, quick);
}

function valueOf(name: string, { json, error, ranOutOf }: Answer): object {
  if (ranOutOf) {
    const problem = ranOutOf === 'time' ? `ran for over ${PATIENT.limitMs} ms` : 'ran out of memory';
    throw new AdjustmentFailed(`the adjustment ${name} ${problem}`);
  }
  if (error) {
    const where = error.position === undefined ? '' : ` at character ${error.position}`;
    const message = `the adjustment ${name} failed${where} (${error.code ?? 'no code'})`;
    throw new AdjustmentFailed(message, error.message?.slice(0, 200));
  }
  const value = json === undefined ? undefined : readRaw(Buffer.from(json), 'application/json');
  if (typeof value !== 'object' || value === null)
    throw new AdjustmentFailed(`the adjustment ${name} gave no JSON object`);
  return value;
}
