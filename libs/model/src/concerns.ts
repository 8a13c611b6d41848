import type { Concern, Progress } from './order.js';

export function concernKey({ kind, subject }: Concern): string {
  return subject === undefined ? kind : `${kind}:${subject}`;
}

export function isSameConcern(a: Concern, b: Concern): boolean {
  return concernKey(a) === concernKey(b) && (a.fault ?? a.message) === (b.fault ?? b.message);
}

/** A concern that is already there is replaced only if something else is wrong now. */
export function raise(progress: Progress, concern: Concern): Progress {
  const known = progress.concerns.find((held) => concernKey(held) === concernKey(concern));
  if (!known) return { ...progress, concerns: [...progress.concerns, concern] };
  if (isSameConcern(known, concern)) return progress;
  return { ...progress, concerns: progress.concerns.map((held) => (held === known ? concern : held)) };
}

export function drop(progress: Progress, isOver: (concern: Concern) => boolean): Progress {
  if (!progress.concerns.some(isOver)) return progress;
  return { ...progress, concerns: progress.concerns.filter((concern) => !isOver(concern)) };
}
