import type { Concern, Progress } from './order.js';

export function concernKey({ kind, subject }: Concern): string {
  return subject === undefined ? kind : `${kind}:${subject}`;
}

export function raise(progress: Progress, concern: Concern): Progress {
  const known = progress.concerns.some((held) => concernKey(held) === concernKey(concern));
  return known ? progress : { ...progress, concerns: [...progress.concerns, concern] };
}

export function drop(progress: Progress, isOver: (concern: Concern) => boolean): Progress {
  if (!progress.concerns.some(isOver)) return progress;
  return { ...progress, concerns: progress.concerns.filter((concern) => !isOver(concern)) };
}
