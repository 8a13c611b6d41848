import { randomUUID } from 'node:crypto';
import autocannon from 'autocannon';
import { StartError } from '#platform';

const CONNECTIONS = 32;

/** Successful requests a second. Each gets a new id for `UNIQUE` in the body, and the same as its Idempotency-Key. */
export async function rate(url: string, secret: string, body: string, seconds: number): Promise<number> {
  const result = await autocannon({
    url,
    method: 'POST',
    connections: CONNECTIONS,
    duration: seconds,
    requests: [
      {
        setupRequest(request) {
          const id = randomUUID();
          const headers = {
            'content-type': 'application/json',
            authorization: `Bearer ${secret}`,
            'idempotency-key': id,
          };
          return { ...request, headers, body: body.replace('UNIQUE', id) };
        },
      },
    ],
  });
  const failed = result.non2xx + result.errors;
  if (failed > 0) throw new StartError(`${failed} requests to ${new URL(url).pathname} failed.`);
  return result['2xx'] / result.duration;
}

export function quantile(values: readonly number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * fraction)] ?? NaN;
}

/** The median of each measure. They take turns, after a round that only warms up. */
export async function alternate(rounds: number, measures: (() => Promise<number>)[]): Promise<number[]> {
  const results = measures.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, measure] of measures.entries()) {
      const value = await measure();
      if (round > 0) results[index]?.push(value);
    }
  }
  return results.map((values) => quantile(values, 0.5));
}
