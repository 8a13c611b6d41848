import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { readRaw } from '#input';

// JSONata runs on a thread of its own, because nothing else can stop a regular expression that never ends.

const TIME_LIMIT_MS = 2000;
const MAX_HEAP_MB = 256;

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

const THREAD = `
  const { parentPort, workerData } = require('node:worker_threads');
  const jsonata = require(workerData);
  const compiled = new Map();
  parentPort.on('message', async ({ source, json }) => {
    try {
      if (!compiled.has(source)) compiled.set(source, jsonata(source));
      parentPort.postMessage({ json: JSON.stringify(await compiled.get(source).evaluate(JSON.parse(json))) });
    } catch ({ code, position, message }) {
      parentPort.postMessage({ error: { code, position, message } });
    }
  });
  parentPort.postMessage({});`;

interface Answer {
  json?: string;
  error?: { code?: string; position?: number; message?: string };
}

let thread: Worker | undefined;
let last: Promise<unknown> = Promise.resolve();

/** Gives the object or list that the expression makes of a body. `name` is its key in the file, for messages. */
export function evaluate(name: string, source: string, body: unknown): Promise<object> {
  // One at a time, so that an expression's time is its own.
  const result = last.then(async () => {
    const { json, error } = await ask(name, source, body);
    if (error) {
      const where = error.position === undefined ? '' : ` at character ${error.position}`;
      throw new AdjustmentFailed(
        `the adjustment ${name} failed${where} (${error.code ?? 'no code'})`,
        error.message?.slice(0, 200),
      );
    }
    const value = json === undefined ? undefined : readRaw(Buffer.from(json), 'application/json');
    if (typeof value !== 'object' || value === null)
      throw new AdjustmentFailed(`the adjustment ${name} gave no JSON object`);
    return value;
  });
  last = result.catch(() => undefined);
  return result;
}

async function ask(name: string, source: string, body: unknown): Promise<Answer> {
  const worker = (thread ??= await start());
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  try {
    worker.postMessage({ source, json: JSON.stringify(body) });
    return ((await once(worker, 'message', { signal })) as [Answer])[0];
  } catch {
    thread = undefined;
    void worker.terminate();
    throw new AdjustmentFailed(
      `the adjustment ${name} ${signal.aborted ? `ran for over ${TIME_LIMIT_MS} ms` : 'ran out of memory'}`,
    );
  }
}

async function start(): Promise<Worker> {
  const worker = new Worker(THREAD, {
    eval: true,
    execArgv: [],
    workerData: createRequire(import.meta.url).resolve('jsonata'),
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
  await once(worker, 'message');
  // It holds the process open only while an answer is awaited.
  worker.on('error', () => undefined).unref();
  return worker;
}
