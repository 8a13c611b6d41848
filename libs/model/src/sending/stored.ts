import type { Progress } from '../order/progress.js';
import type { Submission } from '../order/states.js';
import type { Task } from '../order/task.js';
import { confirmed, queued, unknown, type Sending, type Unknown } from './sending.js';

/**
 * Sending as it stands in the database. Releases up to 0.3.0 left out a flag that was false, and could leave a field
 * of one state behind in the next. What is written today has the same names, so one reader serves for both.
 */
export type StoredSending = { status: Submission; attempts: number; uncertain?: boolean } & Partial<
  Omit<Unknown, 'status' | 'uncertain'>
>;

export interface StoredProgress extends Omit<Progress, 'sending' | 'tasks'> {
  sending: StoredSending;
  tasks: (Omit<Task, 'sending'> & { sending: StoredSending })[];
}

/** The only way from an order's stored JSON to its `Progress`. */
export function readProgress(stored: StoredProgress): Progress {
  return {
    ...stored,
    sending: readSending(stored.sending),
    tasks: stored.tasks.map((task) => ({ ...task, sending: readSending(task.sending) })),
  };
}

function readSending({ status, attempts, uncertain = false, repeated = false, ...stored }: StoredSending): Sending {
  const { dueAt, failure } = stored;
  switch (status) {
    case 'queued':
      return uncertain
        ? { status, attempts, uncertain, repeated, dueAt, failure }
        : { ...queued(attempts), dueAt, failure };
    case 'sending':
      return { status, attempts, repeated, dueAt: dueAt ?? 0, failure };
    case 'unknown':
      return unknown(attempts, { ...stored, repeated });
    case 'confirmed':
      return confirmed(attempts, repeated);
    case 'refused':
    case 'withdrawn':
      return { status, attempts };
  }
}
