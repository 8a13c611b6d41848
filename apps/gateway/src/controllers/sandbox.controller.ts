import { Controller, Get, Module, Post, type DynamicModule } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { readBody, Text } from '#input';
import { IntakeModule } from '#intake';
import { OrdersModule } from '#orders';
import type { Sandbox } from '#sandbox';
import { Operation } from '../http/operation.decorator.js';
import { Id, JsonBody } from '../http/parameters.decorator.js';
import { SIMULATORS, SteeringService } from '../sandbox/steering.service.js';

class Story {
  @Text('The provider whose simulator plays it.', { required: true }) provider!: string;
  @Text('Write it in the order’s description as [sandbox:tag].', { required: true }) tag!: string;
  @Text('What happens.', { required: true }) description!: string;
}

class Leaving {
  @Text('The line that is lost; the newest active one unless given.') productId?: string;
}

class Left {
  @Text('The provider’s id for the order that it opened. Find ours with the filter providerOrder.id.', {
    required: true,
  })
  providerOrderId!: string;

  @Text('Our id for that order, if the gateway has heard of it. It always has if the line was ordered as `manual`.')
  orderId?: string;
}

@ApiTags('sandbox')
@Controller('sandbox')
class SandboxController {
  constructor(private readonly steering: SteeringService) {}

  @Get('stories')
  @Operation({
    name: 'listStories',
    summary: 'What each simulator can be told to do',
    access: 'viewer',
    reply: { description: 'The stories.', type: [Story] },
  })
  stories(): Story[] {
    return [...this.steering.simulators].flatMap(([provider, { stories }]) =>
      stories.map(({ tag, description }) => ({ provider, tag, description })),
    );
  }

  @Post('providers/:id/leave')
  @Operation({
    name: 'makeCustomerLeave',
    summary: 'Make a customer leave for another operator',
    access: 'crm',
    id: 'The provider’s id.',
    body: Leaving,
    examples: { 'the newest line': {}, 'a given line': { productId: 'PRODUCT_ID' } },
    idempotent: 'stored',
    reply: { status: 202, description: 'The provider has opened an order, and will notify the gateway.', type: Left },
    errors: { 409: 'There is no such active line, or the provider never tells us of this.' },
  })
  leave(@Id() id: string, @JsonBody() body: unknown): Promise<Left> {
    return this.steering.leave(id, readBody(Leaving, body).productId);
  }

  @Post('orders/:id/advance')
  @Operation({
    name: 'advanceOrder',
    summary: 'Move an order’s story on',
    description:
      'Ends a slow story’s wait or a question’s deadline, or releases the notifications of a lost reply. For an order ' +
      'with `[sandbox:manual]`, it waits until the provider has all that was posted, plays one step, and answers once ' +
      'the gateway has applied that step.',
    access: 'crm',
    id: 'The order’s id.',
    idempotent: 'stored',
    reply: { status: 204, description: 'The simulator has moved on.' },
    errors: { 409: 'The simulator does not have this order, or its manual story has ended.' },
  })
  advance(@Id() id: string): Promise<void> {
    return this.steering.advance(id);
  }

  @Post('orders/:id/settle')
  @Operation({
    name: 'settleOrder',
    summary: 'Wait until nothing is on its way for an order',
    description:
      'The provider then has all that was posted, and the gateway has applied all that it said. No step is played.',
    access: 'crm',
    id: 'The order’s id.',
    reply: { status: 204, description: 'The order is at rest.' },
    errors: { 409: 'A request for the order could not be sent within 20 seconds.' },
  })
  settle(@Id() id: string): Promise<void> {
    return this.steering.settle(id);
  }
}

/** The routes that steer the simulators. `serve` never has them. */
@Module({ imports: [IntakeModule, OrdersModule], controllers: [SandboxController], providers: [SteeringService] })
export class SandboxModule {
  static for(sandbox: Sandbox): DynamicModule {
    return {
      module: SandboxModule,
      providers: [{ provide: SIMULATORS, useValue: new Map(Object.entries(sandbox.providers)) }],
    };
  }
}
