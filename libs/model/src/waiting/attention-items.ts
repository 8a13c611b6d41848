import { canonicalJson } from '../common/json.js';
import type { AttentionItem } from '../order/attention-item.js';
import type { Progress } from '../order/progress.js';

/** An order has at most one item with each key. */
export function attentionKey({ kind, subject }: AttentionItem): string {
  return subject === undefined ? kind : `${kind}:${subject}`;
}

/** What is wrong, as text that is equal for two items exactly when the same thing is wrong. */
export function faultOf({ fault, code, params, message }: Omit<AttentionItem, 'kind'>): string {
  return fault ?? (code === undefined ? message : canonicalJson([code, params]));
}

export function isSameAttentionItem(a: AttentionItem, b: AttentionItem): boolean {
  if (attentionKey(a) !== attentionKey(b)) return false;
  // An item that release 0.3.0 or an earlier one stored has no code, so its message is all that can be compared.
  if (a.code === undefined || b.code === undefined) return (a.fault ?? a.message) === (b.fault ?? b.message);
  return faultOf(a) === faultOf(b);
}

/** Adds an item to the order. One that has the same key is replaced only if something else is wrong now. */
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
