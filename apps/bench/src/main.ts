import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Option, program } from 'commander';
import type { OrderItem } from '#model';
import { ORDERING_API } from '#orders';
import { StartError } from '#platform';
import { DIALECTS } from '#providers';
import { startSandbox } from '#sandbox';
import { freePort, GATEWAY, Rig, until } from '../../chaos/src/rig.js';
import { alternate, quantile, rate } from './load.js';

const { queue, rounds, seconds } = program
  .description('Measures the gateway beside two baselines, on real processes and durable commits.')
  .addOption(new Option('--queue <backend>').choices(['redis', 'postgres']).default('postgres'))
  .option('--rounds <count>', 'measured rounds', Number, 3)
  .option('--seconds <count>', 'the length of one', Number, 3)
  .parse()
  .opts<{ queue: string; rounds: number; seconds: number }>();

const KEY = 'bench';
const show = (name: string, value: string): void => console.log(`${name.padEnd(48)}${value}`);
const beside = (value = 0, base = 0, name: string): string =>
  `${value.toFixed(0)}, ${(value / base).toFixed(2)} of the ${name}'s ${base.toFixed(0)}`;

async function bench(rig: Rig): Promise<void> {
  const dialect = DIALECTS.find(({ examples }) => (examples.order[0]?.body.productOrderItem as unknown[]).length === 6);
  if (!dialect) throw new StartError('No dialect has an example of six items.');
  const order = { ...dialect.examples.order[0]?.body, provider: dialect.name, externalId: 'UNIQUE' };
  const body = JSON.stringify(order);
  const [port, basePort] = [await freePort(), await freePort()];
  const [url, baseline] = [`http://127.0.0.1:${port}`, `http://127.0.0.1:${basePort}`];
  const orders = `${url}${ORDERING_API}/productOrder`;
  const sandbox = await startSandbox({ gatewayUrl: url, stepMs: 600_000 });
  const simulator = sandbox.providers[dialect.name];
  const redis = queue === 'redis' ? await rig.startRedis() : undefined;
  const env = {
    ...sandbox.env,
    DATABASE_URL: await rig.startPostgres(),
    REDIS_URL: redis?.url,
    API_KEYS: `bench:operator:${KEY}`,
    PUBLIC_URL: url,
  };
  await rig.serve([GATEWAY, 'serve'], { ...env, ROLE: 'api', PORT: String(port) });
  await rig.serve([join(import.meta.dirname, 'baseline.js')], { ...env, PORT: String(basePort) });
  const worker = await rig.serve([GATEWAY, 'serve'], { ...env, ROLE: 'worker', PORT: String(await freePort()) });
  const post = async (given: object): Promise<{ id: string; at: number; ms: number }> => {
    const began = performance.now();
    const reply = await fetch(orders, {
      method: 'POST',
      headers: { authorization: `Bearer ${KEY}`, 'content-type': 'application/json' },
      body: JSON.stringify({ ...given, externalId: randomUUID() }),
    });
    if (!reply.ok) throw new StartError(await reply.text());
    return { at: Date.now(), id: ((await reply.json()) as { id: string }).id, ms: performance.now() - began };
  };

  const sent = await Promise.all(Array.from({ length: 200 }, (_, index) => sleep(index * 50).then(() => post(order))));
  await until(30_000, () => Promise.resolve(simulator?.ledger().length === sent.length));
  const arrived = new Map(simulator?.ledger().map(({ reference, receivedAt }) => [reference, receivedAt]));
  show(
    '201 to the provider at 20 a second, p95',
    `${quantile(
      sent.slice(40).map(({ id, at }) => (arrived.get(id) ?? Infinity) - at),
      0.95,
    )} ms`,
  );

  const accept = (): Promise<number> => rate(orders, KEY, body, seconds);
  const working = async (): Promise<number> => {
    worker.child?.kill('SIGCONT');
    return accept().finally(() => worker.child?.kill('SIGSTOP'));
  };
  // The worker is frozen outside its own turns, so that its backlog takes no time from the baseline.
  const [withWorker, textbook] = await alternate(rounds, [
    working,
    () => rate(`${baseline}/textbook`, KEY, body, seconds),
  ]);
  show('Orders accepted a second, worker running', beside(withWorker, textbook, 'textbook build'));
  await worker.kill();

  const secret = sandbox.env[`${dialect.name.toUpperCase().replaceAll('-', '_')}_WEBHOOK_SECRET`] ?? '';
  const [floor, alone, webhooks] = await alternate(rounds, [
    () => rate(`${baseline}/floor`, KEY, body, seconds),
    accept,
    () => rate(`${url}/webhooks/${dialect.name}`, secret, body, seconds),
  ]);
  show('Orders accepted a second, ROLE=api', beside(alone, floor, 'floor'));
  show('Webhooks acknowledged a second, ROLE=api', beside(webhooks, floor, 'floor'));

  const [root, ...rest] = (order as { productOrderItem?: OrderItem[] }).productOrderItem ?? [];
  const sized = (items: number) => async (): Promise<number> => {
    const extra = Array.from({ length: items - 6 }, (_, index) => ({ ...rest.at(-1), id: `extra-${index}` }));
    const links = [
      ...(root?.productOrderItemRelationship ?? []),
      ...extra.map(({ id }) => ({ id, relationshipType: 'bundles' })),
    ];
    return (
      await post({ ...order, productOrderItem: [{ ...root, productOrderItemRelationship: links }, ...rest, ...extra] })
    ).ms;
  };
  const [small = 0, large = 0] = await alternate(15, [sized(50), sized(500)]);
  show('An order of 500 items', `${large.toFixed(1)} ms, ${(large / small).toFixed(1)} times one of 50`);
  await sandbox.close();
}

const rig = new Rig();
try {
  console.log(`Queues on ${queue}; the median of ${rounds} rounds of ${seconds} s\n`);
  await bench(rig);
} catch (error) {
  console.error(error instanceof StartError ? error.message : error);
  process.exitCode = 1;
}
await rig.close();
process.exit();
