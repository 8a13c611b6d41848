import { Controller, Get, Injectable, Post, Res, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { CancelProductOrder, CancelProductOrderCreate, ChangeProductOrder, ChangeProductOrderCreate } from '#dto';
import type { JsonObject } from '#model';
import { ORDERING_API, OrderQueryService, TaskService, type Caller } from '#orders';
import type { TaskType } from '#planning';
import { Settings } from '#platform';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { created, listed } from '../http/replies.js';

/** The two task resources have the same three routes. */
function taskRoutes(type: TaskType, body: Type, resource: Type, summary: string, description: string): Type<object> {
  const { name } = resource;

  @Injectable()
  class TaskRoutes {
    constructor(
      private readonly tasks: TaskService,
      private readonly queries: OrderQueryService,
      private readonly settings: Settings,
    ) {}

    @Post()
    @Operation({
      name: `create${name}`,
      summary,
      description,
      access: 'crm',
      body,
      idempotent: 'own',
      restorable: true,
      reply: {
        status: 201,
        description: 'Stored. It runs behind whatever the order already has under way.',
        type: resource,
      },
      errors: {
        400: 'The request is not valid, or the provider has no such task; the message then says what it has.',
        409: 'This is the wrong moment, or the Idempotency-Key was used with another body.',
      },
    })
    async create(
      @JsonBody() given: unknown,
      @By() caller: Caller,
      @Res({ passthrough: true }) reply: FastifyReply,
    ): Promise<object> {
      return created(reply, this.settings.publicUrl, await this.tasks.create(type, given, caller));
    }

    @Get()
    @Operation({
      name: `list${name}`,
      summary: `List or find ${type} tasks`,
      access: 'viewer',
      query: { resource, common: ['state', 'provider', 'productOrder.id', 'requestDate'] },
      reply: { description: 'A page of tasks.', type: [resource], paged: true },
    })
    async list(@QueryString() query: JsonObject, @Res({ passthrough: true }) reply: FastifyReply): Promise<object[]> {
      return listed(reply, await this.queries.listTasks(type, query));
    }

    @Get(':id')
    @Operation({
      name: `retrieve${name}`,
      summary: `Read a ${type} task`,
      access: 'viewer',
      id: 'The task’s id.',
      query: 'one',
      reply: { description: 'The task.', type: resource },
    })
    retrieve(@Id() id: string, @QueryString() query: JsonObject): Promise<object> {
      return this.queries.getTask(type, id, query);
    }
  }
  return TaskRoutes;
}

@ApiTags('cancelProductOrder')
@Controller(`${ORDERING_API}/cancelProductOrder`)
export class CancelProductOrderController extends taskRoutes(
  'cancel',
  CancelProductOrderCreate,
  CancelProductOrder,
  'Cancel an order',
  'An order that has not left is withdrawn at once. Otherwise the provider decides, and if it refuses, the order returns to where it was.',
) {}

@ApiTags('changeProductOrder')
@Controller(`${ORDERING_API}/changeProductOrder`)
export class ChangeProductOrderController extends taskRoutes(
  'change',
  ChangeProductOrderCreate,
  ChangeProductOrder,
  'Answer a question, or change an order in flight',
  'GET /gateway/v1/orders/{id}/actions says which kinds an order takes now.',
) {}
