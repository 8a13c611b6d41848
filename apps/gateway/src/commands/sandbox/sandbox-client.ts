import { setTimeout as sleep } from 'node:timers/promises';
import { ORDERING_API } from '#orders';
import type { OrderView } from '#model';
import { StartError } from '#platform';

export const ORDERS = `${ORDERING_API}/productOrder`;

const PATIENCE_MS = 60_000;

/** Calls the sandbox's gateway as a CRM would. */
export class SandboxClient {
  constructor(
    private readonly url: string,
    private readonly key: string,
    private readonly signal?: AbortSignal,
  ) {}

  async call<T>(path: string, body?: object): Promise<T> {
    const reply = await fetch(this.url + path, {
      method: body ? 'POST' : 'GET',
      headers: { Authorization: `Bearer ${this.key}`, 'Content-Type': 'application/json' },
      body: body && JSON.stringify(body),
    });
    if (!reply.ok) throw new StartError(`An example was refused: ${await reply.text()}`);
    return (await reply.json()) as T;
  }

  /** Nothing if it has not come to that within a minute, or the sandbox is stopping. */
  async until(id: string, isThere: (order: OrderView) => boolean): Promise<OrderView | undefined> {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline && !this.signal?.aborted;) {
      const order = await this.call<OrderView>(`${ORDERS}/${id}`);
      if (isThere(order)) return order;
      await sleep(200);
    }
    return undefined;
  }
}
