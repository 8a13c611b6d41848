import { groupBy, isFinal, type OrderView, type TaskView } from '#model';
import type { LedgerEntry } from '#sandbox';

export interface Evidence {
  /** The ids that came with a 201. */
  accepted: readonly string[];
  /** Those of them that their provider always turns away. */
  bad: readonly string[];
  /** Healthy ones that were placed right behind bad ones, with nothing else going wrong. */
  probes: readonly string[];
  orders: readonly OrderView[];
  tasks: readonly TaskView[];
  attention: readonly { kind: string; orderId?: string; taskId?: string }[];
  /** The simulators' own records. */
  ledger: readonly Pick<LedgerEntry, 'id' | 'reference' | 'state' | 'tasks' | 'receivedAt'>[];
}

export type AuditResult = Record<
  'lost' | 'duplicated' | 'early' | 'wrong' | 'stuck' | 'delayed' | 'needsPerson' | 'named',
  string[]
>;

/** How long a healthy order may take to reach its provider when only other orders fail. */
export const MAX_PROBE_WAIT_MS = 10_000;

/** The gateway goes by Postgres's clock, which it reads with some delay. */
const CLOCK_ERROR_MS = 500;

/** The providers' words, read here without the adapters' help. */
function canonical(word: string): string {
  const said = word.toLowerCase().split('.')[0] ?? '';
  return said === 'closed' ? 'completed' : said === 'accepted' ? 'acknowledged' : said;
}

/** Holds the gateway's answers against the providers' ledgers, once everything has come to rest. */
export function audit({ accepted, bad, probes, orders, tasks, attention, ledger }: Evidence): AuditResult {
  const findings: AuditResult = {
    lost: [],
    duplicated: [],
    early: [],
    wrong: [],
    stuck: [],
    delayed: [],
    needsPerson: [],
    named: [],
  };
  const shown = new Map(orders.map((order) => [order.id, order]));
  const copiesOf = groupBy(ledger, ({ reference }) => reference);
  const tasksOf = groupBy(tasks, ({ productOrder }) => productOrder.id);
  const itemsOf = groupBy(attention, ({ orderId }) => orderId ?? '');

  const known = new Set(accepted);
  // The CRM repeats a request until it is answered, so an order that no answer named is a second one.
  findings.duplicated.push(...orders.filter(({ id }) => !known.has(id)).map(({ id }) => id));
  for (const id of known) {
    const order = shown.get(id);
    const [copies = [], items = []] = [copiesOf.get(id), itemsOf.get(id)];
    let finding: keyof AuditResult | undefined = 'lost';
    if (order && bad.includes(id)) finding = auditBadOrder(order, items);
    else if (order && hasLeftEarly(order, copies, copiesOf)) finding = 'early';
    else if (order?.providerOrder.submission === 'queued') finding = auditQueuedOrder(order, shown, items);
    else if (order) finding = auditOrder(order, copies, tasksOf.get(id) ?? [], items);
    const waitedMs = (copies[0]?.receivedAt ?? Infinity) - Date.parse(order?.orderDate ?? '');
    if (probes.includes(id) && waitedMs > MAX_PROBE_WAIT_MS) findings.delayed.push(id);
    if (finding) findings[finding].push(id);
  }
  return findings;
}

function hasLeftEarly(
  order: OrderView,
  [copy]: Evidence['ledger'],
  copiesOf: Map<string | undefined, Evidence['ledger']>,
): boolean {
  if (!copy) return false;
  const isAhead = ({ id }: { id: string }): boolean =>
    copiesOf
      .get(id)
      ?.some(({ state, receivedAt }) => canonical(state) === 'completed' && receivedAt <= copy.receivedAt) ?? false;
  const isBeforeStart = copy.receivedAt + CLOCK_ERROR_MS < Date.parse(order.requestedStartDate ?? '');
  return isBeforeStart || !(order.productOrderRelationship ?? []).every(isAhead);
}

/** At rest, an order may be queued only behind one that is still open, or with an item that says that one came to nothing. */
function auditQueuedOrder(
  { productOrderRelationship: [awaited] = [] }: OrderView,
  shown: ReadonlyMap<string, OrderView>,
  items: Evidence['attention'],
): keyof AuditResult | undefined {
  const state = shown.get(awaited?.id ?? '')?.state ?? 'completed';
  if (state === 'completed') return 'stuck';
  return !isFinal(state) || items.some(({ kind }) => kind === 'orderHeld') ? undefined : 'stuck';
}

function auditBadOrder({ state }: OrderView, items: Evidence['attention']): keyof AuditResult {
  if (state !== 'acknowledged') return 'wrong';
  return items.some(({ kind }) => kind === 'requestFailing' || kind === 'unknownOutcome') ? 'named' : 'stuck';
}

function auditOrder(
  order: OrderView,
  copies: Evidence['ledger'],
  tasks: Evidence['tasks'],
  items: Evidence['attention'],
): keyof AuditResult | undefined {
  const [copy] = copies;
  if (copies.length > 1 || (copy?.tasks.length ?? 0) > tasks.length) return 'duplicated';
  const has = (kind: string): boolean =>
    items.some((item) => item.kind === kind && (kind !== 'unknownOutcome' || !item.taskId));
  const { id, submission } = order.providerOrder;
  if (submission === 'withdrawn') return copy || tasks.length === 0 ? 'wrong' : undefined;
  if (submission === 'unknown') return has('unknownOutcome') ? 'needsPerson' : 'stuck';
  if (submission === 'sending') return 'stuck';
  if (!copy) return 'lost';
  if (copy.id !== id) return 'wrong';

  // Every order of the run ends at its provider, so one that is open here has missed its ending.
  if (!isFinal(order.state)) return has('orderSilent') ? 'needsPerson' : 'stuck';
  if (order.state.toLowerCase() !== canonical(copy.state)) return 'wrong';
  if (tasks.some(({ state }) => state === 'acknowledged' || state === 'inProgress')) return 'stuck';
  if (tasks.some(({ state }) => (state === 'done') !== (order.state === 'cancelled'))) return 'wrong';
  return items.length > 0 ? 'needsPerson' : undefined;
}
