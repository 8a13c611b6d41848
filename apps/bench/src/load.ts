import { randomUUID } from 'node:crypto';
import autocannon from 'autocannon';
import { StartError } from '#platform';

export const CONNECTIONS = 32;

export type Extent = Pick<autocannon.Options, 'duration' | 'amount' | 'overallRate'>;

interface Load {
  requests: number;
  perSecond: number;
}

/** Each request gets a new id for `UNIQUE` in the body, and the same as its Idempotency-Key. One failure ends the run. */
export async function load(url: string, secret: string, body: object, extent: Extent): Promise<Load> {
  const text = JSON.stringify(body);
  const began = performance.now();
  let lastReplyAt = began;
  const result = await autocannon({
    ...extent,
    url,
    method: 'POST',
    connections: Math.min(CONNECTIONS, extent.overallRate ?? Infinity, extent.amount ?? Infinity),
    requests: [
      {
        onResponse() {
          lastReplyAt = performance.now();
        },
        setupRequest(request) {
          const id = randomUUID();
          const headers = {
            'content-type': 'application/json',
            authorization: `Bearer ${secret}`,
            'idempotency-key': id,
          };
          return { ...request, headers, body: text.replace('UNIQUE', id) };
        },
      },
    ],
  });
  const failed = result.non2xx + result.errors;
  if (failed > 0) throw new StartError(`${failed} requests to ${new URL(url).pathname} failed.`);
  return { requests: result['2xx'], perSecond: (result['2xx'] * 1000) / (lastReplyAt - began) };
}
