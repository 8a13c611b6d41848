import 'reflect-metadata';
import { Body, Controller, Get, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { DataSource } from 'typeorm';
import { newId } from '#platform';

// What accepting is measured against: one INSERT, with no validation.

const { DATABASE_URL = '', PORT = '' } = process.env;

const source = await new DataSource({ type: 'postgres', url: DATABASE_URL, poolSize: 20 }).initialize();
await source.query('CREATE TABLE IF NOT EXISTS baseline_order (id text PRIMARY KEY, body jsonb NOT NULL)');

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
}

@Module({ controllers: [BaselineController] })
class BaselineModule {}

await (
  await NestFactory.create(BaselineModule, new FastifyAdapter(), { logger: false })
).listen(Number(PORT), '127.0.0.1');
