import type { ScenarioStep } from '#adapter';
import type { JsonObject, TaskState } from '#model';
import type { TaskType } from '#planning';

/** What a step that posts a task sends, and how that task is to end. */
export interface TaskStep {
  /** The step's key in the file. */
  name: string;
  type: TaskType;
  body: JsonObject;
  endsAs: TaskState;
}

export function taskOf(step: ScenarioStep): TaskStep | undefined {
  if ('cancel' in step) return { name: 'cancel', type: 'cancel', body: step.cancel, endsAs: 'done' };
  if ('change' in step) return { name: 'change', type: 'change', body: step.change, endsAs: 'done' };
  if (!('cancelRefused' in step)) return undefined;
  return { name: 'cancelRefused', type: 'cancel', body: step.cancelRefused, endsAs: 'terminatedWithError' };
}
