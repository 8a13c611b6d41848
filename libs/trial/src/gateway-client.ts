import type { ProviderStatus } from '#dispatch';
import type { Fault } from '#model';
import { messageOf, StartError } from '#platform';

const TIMEOUT_MS = 30_000;

/** The gateway has refused a request, and would refuse it again. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly faults: readonly Fault[],
  ) {
    super(message);
  }
}

/** The gateway gave no answer, or asked us to come back. A write may have arrived. */
export class Unreachable extends StartError {}

/** Calls a running gateway through its public API, as any other client would. */
export class GatewayClient {
  constructor(
    readonly url: string,
    private readonly key: string,
  ) {}

  get<Reply>(path: string): Promise<Reply> {
    return this.call('GET', path);
  }

  post<Reply>(path: string, body?: object, idempotencyKey?: string): Promise<Reply> {
    return this.call('POST', path, body, idempotencyKey);
  }

  async provider(id: string): Promise<ProviderStatus> {
    const all = await this.get<ProviderStatus[]>('/gateway/v1/providers');
    const provider = all.find((each) => each.id === id);
    if (provider) return provider;
    throw new StartError(`The gateway has no provider "${id}". It has: ${all.map((each) => each.id).join(', ')}.`);
  }

  private async call<Reply>(method: string, path: string, body?: object, idempotencyKey?: string): Promise<Reply> {
    const { status, answer } = await this.exchange(path, {
      method,
      headers: {
        Authorization: `Bearer ${this.key}`,
        ...(body && { 'Content-Type': 'application/json' }),
        ...(idempotencyKey && { 'Idempotency-Key': idempotencyKey }),
      },
      body: body && JSON.stringify(body),
    });
    if (status < 300) return answer as Reply;
    const { message = `it answered ${status}`, details = [] } = answer as { message?: string; details?: Fault[] };
    if (status === 401 || status === 403)
      throw new StartError(`The gateway does not take the key: ${message} Give an operator's key with --key.`);
    if (status === 429 || status >= 500) throw new Unreachable(`The gateway at ${this.url} is not ready: ${message}`);
    throw new Refused(status, message, details);
  }

  private async exchange(path: string, request: RequestInit): Promise<{ status: number; answer: unknown }> {
    try {
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const reply = await fetch(this.url + path, { ...request, redirect: 'error', signal });
      return { status: reply.status, answer: await reply.json() };
    } catch (error) {
      const cause =
        error instanceof SyntaxError ? 'its answer is not JSON' : messageOf((error as Error).cause ?? error);
      throw new Unreachable(`No gateway answers at ${this.url} (${cause}). Start it with "serve", or set PUBLIC_URL.`);
    }
  }
}
