import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ScenarioStep } from '#adapter';
import { claim, claimants } from '#embedded-postgres';
import type { JsonObject } from '#model';
import { codeOf, messageOf, newId, StartError } from '#platform';

const STATE_FILE = 'trial.json';
const LOCK_FOLDER = '.running';

export interface Standing {
  result: 'passed' | 'failed' | 'waiting' | 'skipped';
  /** Unless it has passed: what was expected, and what was found instead. */
  expected?: string;
  found?: string;
}

/** A request to the gateway. It is saved before it is sent, so that after a crash the same one is sent again. */
export interface Posted {
  idempotencyKey: string;
  body: JsonObject;
  /** The id of the order or task, once the gateway has answered. */
  id?: string;
}

export interface DoneStep {
  step: ScenarioStep;
  /** When it happened, by the gateway's clock where that is known. */
  at: string;
  taskId?: string;
  providerTaskId?: string;
}

export interface ScenarioState {
  name: string;
  order?: Posted;
  providerOrderId?: string;
  orderedAt?: string;
  /** How the order stood when it was last read, in words. */
  outcome?: string;
  /** By the step's content, so that no task is sent twice when the file's other steps are edited. */
  tasks: Record<string, Posted>;
  done: DoneStep[];
  standing: Standing;
}

export interface TrialState {
  provider: string;
  startedAt: string;
  /** The scenario file, so that the trial goes on with it also when it is not named again. */
  file?: string;
  scenarios: ScenarioState[];
}

/** Runs `work` unless another run has the folder. Two at once would each place the orders that neither has seen. */
export async function withFolder<T>(
  path: string,
  provider: string,
  work: (folder: TrialFolder) => Promise<T>,
): Promise<T> {
  const lock = join(path, LOCK_FOLDER);
  const release = writing(path, () => claim(lock));
  try {
    if (claimants(lock).length > 1)
      throw new StartError(`Another trial is running in ${path}. Wait for it, or stop it.`);
    return await work(new TrialFolder(path, provider));
  } finally {
    release();
  }
}

function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw new StartError(`${path} cannot be written: ${codeOf(error) ?? messageOf(error)}.`);
  }
}

/** A trial's folder, which holds its reports and what it has ordered. */
export class TrialFolder {
  readonly state: TrialState;

  constructor(
    readonly path: string,
    provider: string,
  ) {
    this.state = this.read() ?? { provider, startedAt: new Date().toISOString(), scenarios: [] };
    if (this.state.provider !== provider)
      throw new StartError(`${path} holds a trial of ${this.state.provider}. Give another folder with --out.`);
  }

  find(name: string): ScenarioState | undefined {
    return this.state.scenarios.find((scenario) => scenario.name === name);
  }

  /** The scenario's state, which is begun if there is none. */
  open(name: string): ScenarioState {
    const found = this.find(name);
    if (found) return found;
    const begun: ScenarioState = { name, tasks: {}, done: [], standing: { result: 'waiting' } };
    this.state.scenarios.push(begun);
    return begun;
  }

  forget(name: string): void {
    this.state.scenarios = this.state.scenarios.filter((scenario) => scenario.name !== name);
  }

  newRequest(body: JsonObject): Posted {
    return { idempotencyKey: `trial-${newId()}`, body };
  }

  save(): void {
    this.write(STATE_FILE, JSON.stringify(this.state, null, 2));
  }

  /** Replaces a file in one step, so that a crash leaves the old one whole. */
  write(name: string, content: string): void {
    const file = join(this.path, name);
    writing(file, () => {
      writeFileSync(`${file}.tmp`, content, { flush: true });
      renameSync(`${file}.tmp`, file);
    });
  }

  private read(): TrialState | undefined {
    const file = join(this.path, STATE_FILE);
    if (!existsSync(file)) return undefined;
    try {
      return JSON.parse(readFileSync(file, 'utf8')) as TrialState;
    } catch (error) {
      throw new StartError(`${file} cannot be read (${messageOf(error)}). A trial in another folder orders again.`);
    }
  }
}
