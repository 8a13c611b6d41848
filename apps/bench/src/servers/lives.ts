import { Agent, createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import axios from 'axios';
import { createPostgresBackend, Queue, Worker, type Job } from 'bullmq';
import { Redis } from 'ioredis';
import pg from 'pg';
import { DataSource, EntitySchema } from 'typeorm';
import { newId } from '#platform';
import { post } from '../post.js';

// What an order's whole life is measured against. Neither build checks, translates or keeps a history of anything.

interface Reported {
  id: string;
  state: string;
}

interface Build {
  accept(id: string, body: object): Promise<void>;
  notify(order: Reported): Promise<void>;
}

const { BUILD, DATABASE_URL = '', REDIS_URL, PROVIDER_URL = '', PORT } = process.env;
const POOL_SIZE = 20;
const CONCURRENCY = 8;

const pool = new pg.Pool({ connectionString: DATABASE_URL, max: POOL_SIZE });
await pool.query(`
  CREATE TABLE product_order (id text PRIMARY KEY, provider_order_id text UNIQUE, state text NOT NULL, body jsonb NOT NULL, reported jsonb)`);

/** One statement for the order, one for the reply, and one for each notification. */
function floor(): Build {
  const agent = new Agent({ keepAlive: true });
  const send = async (id: string, body: object): Promise<void> => {
    const reply = await post(agent, PROVIDER_URL, {}, JSON.stringify({ id, ...body }));
    const saved = [id, (JSON.parse(reply) as Reported).id, reply];
    await pool.query('UPDATE product_order SET provider_order_id = $2, reported = $3 WHERE id = $1', saved);
  };
  return {
    async accept(id, body) {
      await pool.query(`INSERT INTO product_order (id, state, body) VALUES ($1, 'acknowledged', $2)`, [id, body]);
      void send(id, body);
    },
    async notify(order) {
      const saved = [order.id, order.state, order];
      await pool.query('UPDATE product_order SET state = $2, reported = $3 WHERE provider_order_id = $1', saved);
    },
  };
}

/** The same with a BullMQ job, axios, and TypeORM's `find` and `save` for each step. */
async function textbook(): Promise<Build> {
  const Row = new EntitySchema<Reported & { providerOrderId: string; body: object; reported: object }>({
    name: 'product_order',
    columns: {
      id: { type: 'text', primary: true },
      providerOrderId: { type: 'text', name: 'provider_order_id' },
      state: { type: 'text' },
      body: { type: 'jsonb' },
      reported: { type: 'jsonb' },
    },
  });
  const source = new DataSource({ type: 'postgres', url: DATABASE_URL, entities: [Row], poolSize: POOL_SIZE });
  const orders = (await source.initialize()).getRepository(Row);
  const queue = openQueue(async ({ name, data }) => {
    if (name === 'submit') {
      const order = await orders.findOneByOrFail({ id: data.id });
      const { data: reported } = await axios.post<Reported>(PROVIDER_URL, { id: order.id, ...order.body });
      await orders.save({ ...order, providerOrderId: reported.id, reported });
    } else {
      const order = await orders.findOneByOrFail({ providerOrderId: data.id });
      await orders.save({ ...order, state: data.state, reported: data });
    }
  });
  return {
    async accept(id, body) {
      await orders.save({ id, state: 'acknowledged', body });
      await queue.add('submit', { id }, { removeOnComplete: true });
    },
    async notify(order) {
      await queue.add('notification', order, { removeOnComplete: true });
    },
  };
}

function openQueue(work: (job: Job<Reported>) => Promise<void>): Pick<Queue, 'add'> {
  if (REDIS_URL) {
    const connection = new Redis(REDIS_URL, { maxRetriesPerRequest: null });
    new Worker('textbook', work, { connection, concurrency: CONCURRENCY });
    return new Queue('textbook', { connection });
  }
  const connection = { connectionString: DATABASE_URL, migrate: true };
  new Worker('textbook', work, { connection, concurrency: CONCURRENCY }, createPostgresBackend);
  return new Queue('textbook', { connection }, createPostgresBackend);
}

const build = BUILD === 'floor' ? floor() : await textbook();

async function answer(path: string, body: object): Promise<object> {
  if (path.startsWith('/webhooks/')) {
    await build.notify((body as { event: { productOrder: Reported } }).event.productOrder);
    return {};
  }
  const id = newId();
  await build.accept(id, body);
  return { id, ...body };
}

createServer((request, reply) => {
  if (request.method === 'GET') reply.end();
  else
    void json(request).then(async (body) => reply.end(JSON.stringify(await answer(request.url ?? '', body as object))));
}).listen(Number(PORT), '127.0.0.1');
