import { randomUUID } from 'node:crypto';
import { Agent } from 'node:http';
import pg from 'pg';
import type { JsonObject } from '#model';
import { StartError } from '#platform';
import { until } from '#rig';
import { providerIdOf, ULID } from './ids.js';
import { CONNECTIONS } from './load.js';
import { ORDER } from './orders.js';
import { post } from './post.js';
import { KEY, ORDERS, type Stage } from './stage.js';

/** An order as the gateway sends it to the provider, whose notifications repeat it. */
export type WireOrder = JsonObject & { productOrderItem: { id: string; product?: object }[] };

const PATIENCE_MS = 300_000;
const LOOK_MS = 10;

/** From the newest, which is the last to change, so that most looks end at their first row. */
const BEHIND = `
  SELECT FROM product_order WHERE id BETWEEN $1 AND $2 AND (state <> $3 OR provider_order_id IS NULL) ORDER BY id DESC LIMIT 1`;

export async function wireOrder(stage: Stage, order: JsonObject = ORDER): Promise<WireOrder> {
  const preview = await stage.call('/gateway/v1/preview', order);
  return (JSON.parse(preview) as { request: { body: WireOrder } }).request.body;
}

/** Plays the CRM and one provider's notifications, against the gateway or a baseline. */
export class Traffic {
  private readonly agent = new Agent({ keepAlive: true });
  private readonly database: pg.Pool;

  constructor(
    private readonly stage: Stage,
    private readonly wire: WireOrder,
    private readonly provider = ORDER.provider,
  ) {
    this.database = new pg.Pool({ connectionString: stage.databaseUrl, max: 1 });
  }

  /** Returns the order's id. */
  async place(order: JsonObject = ORDER): Promise<string> {
    const key = randomUUID();
    const body = JSON.stringify({ ...order, provider: this.provider, externalId: key });
    const headers = { authorization: `Bearer ${KEY}`, 'idempotency-key': key };
    return (JSON.parse(await post(this.agent, this.stage.url + ORDERS, headers, body)) as { id: string }).id;
  }

  /** Returns their ids, once the provider's reply to each is stored. */
  async placeAll(amount: number): Promise<string[]> {
    const ids = await overConnections(Array.from({ length: amount }), () => this.place());
    await this.reached(ids, 'acknowledged');
    return ids;
  }

  /** It has the whole order, with every item in the order's state. */
  notifyState(id: string, state: string): Promise<void> {
    const productOrderItem = this.wire.productOrderItem.map((item) => ({
      ...item,
      state,
      product: { ...item.product, id: state === 'completed' ? providerIdOf(id + item.id) : undefined },
    }));
    return this.notify(id, 'ProductOrderStateChangeEvent', { ...this.wire, state, productOrderItem });
  }

  async notify(id: string, eventType: string, order: JsonObject): Promise<void> {
    const event = { productOrder: { ...order, id: providerIdOf(id) } };
    const body = JSON.stringify({ eventId: randomUUID(), eventTime: new Date(), eventType, event }).replace(ULID, id);
    const headers = { authorization: `Bearer ${this.stage.webhookSecret}` };
    await post(this.agent, `${this.stage.url}/webhooks/${this.provider}`, headers, body);
  }

  /** One notification for each order. It ends when all are applied. */
  async wave(ids: readonly string[], state: string): Promise<void> {
    await overConnections(ids, (id) => this.notifyState(id, state));
    await this.reached(ids, state);
  }

  reached(ids: readonly string[], state: string): Promise<void> {
    const sorted = ids.toSorted();
    return this.untilNone(BEHIND, [sorted[0], sorted.at(-1), state]);
  }

  async untilNone(query: string, values: unknown[] = [], everyMs = LOOK_MS): Promise<void> {
    if (!(await until(PATIENCE_MS, async () => (await this.database.query(query, values)).rowCount === 0, everyMs)))
      throw new StartError(`This still finds rows: ${query}`);
  }

  async close(): Promise<void> {
    this.agent.destroy();
    await this.database.end();
  }
}

export async function overConnections<In, Out>(all: readonly In[], send: (one: In) => Promise<Out>): Promise<Out[]> {
  const results: Out[] = [];
  const waiting = all.entries();
  const connection = async (): Promise<void> => {
    for (const [index, one] of waiting) results[index] = await send(one);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return results;
}
