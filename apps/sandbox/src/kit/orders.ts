export interface LedgerEntry {
  id: string;
  /** The buyer's own id; empty on an order that the provider opened. */
  reference: string;
  /** In the provider's own word. */
  state: string;
  final: boolean;
  receivedAt: number;
  /** As received: never change it. */
  body: unknown;
  tasks: { id: string; kind: string; state: string }[];
}

/** Plain JSON, changed in place. `data` is the simulator's own. */
export interface Order<Data> extends LedgerEntry {
  tags: string[];
  data: Data;
  lastEventAt: number;
}

type NewOrder<Data> = Omit<Order<Data>, 'final' | 'tasks' | 'lastEventAt'>;

export class OrderBook<Data> {
  private readonly references = new Map<string, Order<Data>[]>();

  constructor(private readonly rows: Map<string, Order<Data>>) {
    for (const order of rows.values()) this.index(order);
  }

  add(fields: NewOrder<Data>): Order<Data> {
    const order = { ...fields, final: false, tasks: [], lastEventAt: 0 };
    this.rows.set(order.id, order);
    this.index(order);
    return order;
  }

  get(id: string): Order<Data> | undefined {
    return this.rows.get(id);
  }

  /** Oldest first. */
  withReference(reference: string): readonly Order<Data>[] {
    return this.references.get(reference) ?? [];
  }

  /** Oldest first. */
  all(): Order<Data>[] {
    return [...this.rows.values()];
  }

  ledger(): LedgerEntry[] {
    return this.all().map(({ id, reference, state, final, receivedAt, body, tasks }) => ({
      id,
      reference,
      state,
      final,
      receivedAt,
      body,
      tasks: tasks.map((task) => ({ id: task.id, kind: task.kind, state: task.state })),
    }));
  }

  private index(order: Order<Data>): void {
    const namesakes = this.references.get(order.reference);
    if (namesakes) namesakes.push(order);
    else this.references.set(order.reference, [order]);
  }
}

/** Now, or a millisecond after the order's last event if that is later. */
export function eventTime(order: { lastEventAt: number }): Date {
  order.lastEventAt = Math.max(Date.now(), order.lastEventAt + 1);
  return new Date(order.lastEventAt);
}
