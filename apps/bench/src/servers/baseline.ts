import 'reflect-metadata';
import { BadRequestException, Body, Controller, Get, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { createPostgresBackend, Queue, Worker } from 'bullmq';
import { validateSync } from 'class-validator';
import { Redis } from 'ioredis';
import { DataSource, EntitySchema } from 'typeorm';
import { ProductOrderCreate } from '#dto';
import { fieldsOf, type Shape } from '#input';
import { isObject } from '#model';
import { newId } from '#platform';

// What the gateway is measured against. `floor` is one INSERT with no validation. `textbook` is class-validator,
// `repository.save` and `await queue.add`, with an idle worker.

const { DATABASE_URL = '', REDIS_URL, PORT = '' } = process.env;

const Row = new EntitySchema<{ id: string; body: object }>({
  name: 'baseline_order',
  columns: { id: { type: 'text', primary: true }, body: { type: 'jsonb' } },
});
const source = await new DataSource({
  type: 'postgres',
  url: DATABASE_URL,
  entities: [Row],
  poolSize: 20,
}).initialize();
await source.query('CREATE TABLE IF NOT EXISTS baseline_order (id text PRIMARY KEY, body jsonb NOT NULL)');

const idle = (): Promise<void> => Promise.resolve();
function openQueue(): Pick<Queue, 'add'> {
  if (REDIS_URL) {
    const connection = new Redis(REDIS_URL, { maxRetriesPerRequest: null });
    new Worker('baseline', idle, { connection });
    return new Queue('baseline', { connection });
  }
  const connection = { connectionString: DATABASE_URL, migrate: true };
  new Worker('baseline', idle, { connection }, createPostgresBackend);
  return new Queue('baseline', { connection }, createPostgresBackend);
}
const queue = openQueue();

const shapes = new Map<Shape, ReturnType<typeof fieldsOf>>();

/** Makes instances and validates each, as a transformer and nested validation would. */
function faultsIn(shape: Shape, value: unknown): number {
  if (Array.isArray(value)) return value.reduce<number>((sum, entry) => sum + faultsIn(shape, entry), 0);
  if (!isObject(value)) return 0;
  const fields = shapes.get(shape) ?? fieldsOf(shape);
  shapes.set(shape, fields);
  let faults = validateSync(Object.assign(new shape(), value), { skipMissingProperties: true }).length;
  for (const [name, entry] of Object.entries(value)) {
    const inner = fields.get(name)?.shape;
    if (inner) faults += faultsIn(inner(), entry);
  }
  return faults;
}

@Controller()
class BaselineController {
  @Get('health/live')
  live(): string {
    return 'ok';
  }

  @Post('floor')
  async floor(@Body() body: object): Promise<object> {
    const id = newId();
    await source.query('INSERT INTO baseline_order VALUES ($1, $2)', [id, body]);
    return { id, ...body };
  }

  @Post('textbook')
  async textbook(@Body() body: object): Promise<object> {
    if (faultsIn(ProductOrderCreate, body) > 0) throw new BadRequestException();
    const { id } = await source.getRepository(Row).save({ id: newId(), body });
    await queue.add('order', { id }, { removeOnComplete: true });
    return { id, ...body };
  }
}

@Module({ controllers: [BaselineController] })
class BaselineModule {}

await (
  await NestFactory.create(BaselineModule, new FastifyAdapter(), { logger: false })
).listen(Number(PORT), '127.0.0.1');
