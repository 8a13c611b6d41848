import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';

const MAX_HEAP_MB = 256;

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

export interface Answer {
  json?: string;
  error?: { code?: string; position?: number; message?: string };
  /** Set if the thread had to be stopped. */
  ranOutOf?: 'time' | 'memory';
}

/** Runs JSONata on a thread of its own, because nothing else can stop a regular expression that never ends. */
export class ExpressionThread {
  private worker?: Worker;
  /** One at a time, so that an expression's time is its own. */
  private readonly inTurn = pLimit(1);

  constructor(readonly limitMs: number) {}

  ask(source: string, body: unknown): Promise<Answer> {
    return this.inTurn(async () => {
      const worker = (this.worker ??= await start());
      const signal = AbortSignal.timeout(this.limitMs);
      try {
        worker.postMessage({ source, json: JSON.stringify(body) });
        return ((await once(worker, 'message', { signal })) as [Answer])[0];
      } catch {
        this.worker = undefined;
        void worker.terminate();
        return { ranOutOf: signal.aborted ? 'time' : 'memory' };
      }
    });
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
