import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { providerIdOf, ULID } from '../ids.js';

// A provider and a subscriber that answer at once, and note when they were called.

const called = { orders: new Map<string, number>(), states: new Map<string, number>() };

function answer(method: string, path: string, body: string): [status: number, reply: unknown] {
  if (path === '/arrivals') return [200, [...called.orders]];
  if (path === '/states') return [200, [...called.states]];
  if (method === 'GET') return [200, []];
  if (path === '/events') {
    const [, orderId = ''] = /"correlationId":"(\w+)"/.exec(body) ?? [];
    if (body.includes('"ProductOrderStateChangeEvent"')) called.states.set(orderId, Date.now());
    return [200, {}];
  }
  const [reference = 'hub'] = ULID.exec(body) ?? [];
  if (path.endsWith('/productOrder')) called.orders.set(reference, Date.now());
  return [201, { ...(JSON.parse(body) as object), id: providerIdOf(reference), state: 'acknowledged' }];
}

createServer((request, reply) => {
  void text(request).then((body) => {
    const [status, value] = answer(request.method ?? '', request.url ?? '', body);
    reply.statusCode = status;
    reply.setHeader('content-type', 'application/json').end(JSON.stringify(value));
  });
}).listen(Number(process.env.PORT), '127.0.0.1');
