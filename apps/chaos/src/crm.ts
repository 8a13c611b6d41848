import { setTimeout as sleep } from 'node:timers/promises';
import { ORDERING_API } from '#orders';
import { StartError } from '#platform';

export const KEY = 'chaos';
const PATIENCE_MS = 120_000;
const PAGE = 1000;

/** A CRM that does as the guide says: it repeats a request, with the same key, until it is answered. */
export class Crm {
  constructor(private readonly url: string) {}

  /** The id of what was made, or nothing after a 409. */
  async post(resource: string, key: string, body: object): Promise<string | undefined> {
    const { status, body: made } = await this.call(`${ORDERING_API}/${resource}`, { 'Idempotency-Key': key }, body);
    if (status !== 201 && status !== 409)
      throw new StartError(`${resource} ${key} was answered ${status}: ${JSON.stringify(made)}`);
    return status === 201 ? (made as { id: string }).id : undefined;
  }

  async get<T>(path: string): Promise<T> {
    return (await this.call(path)).body as T;
  }

  async all<T>(path: string): Promise<T[]> {
    const rows: T[] = [];
    for (;;) {
      const page = await this.get<T[]>(`${path}${path.includes('?') ? '&' : '?'}limit=${PAGE}&offset=${rows.length}`);
      rows.push(...page);
      if (page.length < PAGE) return rows;
    }
  }

  private async call(
    path: string,
    more: Record<string, string> = {},
    body?: object,
  ): Promise<{ status: number; body: unknown }> {
    const headers = { Authorization: `Bearer ${KEY}`, 'Content-Type': 'application/json', ...more };
    const deadline = Date.now() + PATIENCE_MS;
    while (Date.now() < deadline) {
      const answer = await fetch(this.url + path, {
        method: body ? 'POST' : 'GET',
        headers,
        body: body && JSON.stringify(body),
        signal: AbortSignal.timeout(15_000),
      })
        .then(async (reply) => ({ status: reply.status, body: await reply.json() }))
        .catch(() => undefined);
      if (answer && answer.status !== 503) return answer;
      await sleep(200);
    }
    throw new StartError(`The gateway did not answer ${path} within ${PATIENCE_MS} ms.`);
  }
}
