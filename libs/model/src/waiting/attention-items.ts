import type { AttentionItem } from '../order/attention-item.js';
import type { Progress } from '../order/progress.js';

export function attentionKey({ kind, subject }: AttentionItem): string {
  return subject === undefined ? kind : `${kind}:${subject}`;
}

export function isSameAttentionItem(a: AttentionItem, b: AttentionItem): boolean {
  return attentionKey(a) === attentionKey(b) && (a.fault ?? a.message) === (b.fault ?? b.message);
}

/** An item that is already there is replaced only if something else is wrong now. */
export function raise(progress: Progress, attention: AttentionItem): Progress {
  const known = progress.concerns.find((held) => attentionKey(held) === attentionKey(attention));
  if (!known) return { ...progress, concerns: [...progress.concerns, attention] };
  if (isSameAttentionItem(known, attention)) return progress;
  return { ...progress, concerns: progress.concerns.map((held) => (held === known ? attention : held)) };
}

export function drop(progress: Progress, isOver: (attention: AttentionItem) => boolean): Progress {
  if (!progress.concerns.some(isOver)) return progress;
  return { ...progress, concerns: progress.concerns.filter((attention) => !isOver(attention)) };
}
