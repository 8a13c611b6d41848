import { setTimeout as sleep } from 'node:timers/promises';
import { ORDERING_API } from '#orders';
import { StartError } from '#platform';

export const KEY = 'chaos';
const PATIENCE_MS = 120_000;
const PAGE = 1000;

interface Posted {
  resource: string;
  key: string;
  body: object;
  id: string;
}

/** A CRM that does as the guide says: it repeats a request, with the same key, until it is answered. */
export class Crm {
  /** All that was answered with 201, oldest first. */
  readonly posted: Posted[] = [];
  private readonly unanswered = new Set<Promise<unknown>>();
  private held: Promise<unknown> = Promise.resolve();

  constructor(private readonly url: string) {}

  /** The id of what was made, or nothing after a 409. */
  async post(resource: string, key: string, body: object): Promise<string | undefined> {
    await this.held;
    const answer = this.send(resource, body, { 'Idempotency-Key': key });
    this.unanswered.add(answer);
    const id = await answer.finally(() => this.unanswered.delete(answer));
    if (id !== undefined) this.posted.push({ resource, key, body, id });
    return id;
  }

  /** Posts nothing new while `work` runs, which starts once all that is out has been answered. */
  async holdFor(work: () => Promise<void>): Promise<void> {
    await (this.held = Promise.allSettled(this.unanswered).then(work));
  }

  /** As the runbook says after a restore. Returns how many were really missing. */
  async postAgain(from: number): Promise<number> {
    let missing = 0;
    for (const { resource, key, body, id } of this.posted.slice(from)) {
      missing += Number((await this.call(`${ORDERING_API}/${resource}/${id}`)).status === 404);
      if ((await this.send(resource, body, { 'Idempotency-Key': key, 'Original-Id': id })) !== id)
        throw new StartError(`${resource} ${key} did not come back as ${id}.`);
    }
    return missing;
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

  private async send(resource: string, body: object, headers: Record<string, string>): Promise<string | undefined> {
    const { status, body: made } = await this.call(`${ORDERING_API}/${resource}`, headers, body);
    if (status !== 201 && status !== 409)
      throw new StartError(`${resource} ${JSON.stringify(headers)} was answered ${status}: ${JSON.stringify(made)}`);
    return status === 201 ? (made as { id: string }).id : undefined;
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
      if (answer && answer.status !== 503 && answer.status !== 429) return answer;
      await sleep(200);
    }
    throw new StartError(`The gateway did not answer ${path} within ${PATIENCE_MS} ms.`);
  }
}
