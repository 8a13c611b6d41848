import { Controller, Get, Inject, Module, Post, type DynamicModule } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { readBody, Text } from '#input';
import { Conflict, NotFound } from '#model';
import { OrderStore, OrdersModule } from '#orders';
import { messageOf } from '#platform';
import type { Sandbox, Simulator } from '#sandbox';
import { Operation } from '../http/operation.decorator.js';
import { Id, JsonBody } from '../http/parameters.decorator.js';

const SIMULATORS = Symbol('simulators');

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
}

@ApiTags('sandbox')
@Controller('sandbox')
class SandboxController {
  constructor(
    @Inject(SIMULATORS) private readonly simulators: Map<string, Simulator>,
    private readonly store: OrderStore,
  ) {}

  @Get('stories')
  @Operation({
    name: 'listStories',
    summary: 'What each simulator can be told to do',
    access: 'viewer',
    reply: { description: 'The stories.', type: [Story] },
  })
  stories(): Story[] {
    return [...this.simulators].flatMap(([provider, { stories }]) =>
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
  leave(@Id() id: string, @JsonBody() body: unknown): Left {
    const simulator = this.simulator(id);
    const { productId } = readBody(Leaving, body);
    const left = asConflict(() => simulator.leave?.(productId));
    if (!left)
      throw new Conflict('unsupported', `${id} does not tell us when a customer leaves.`, { params: { provider: id } });
    return { providerOrderId: left.orderId };
  }

  @Post('orders/:id/advance')
  @Operation({
    name: 'advanceOrder',
    summary: 'Skip an order’s wait',
    description: 'Ends a slow story’s wait or a question’s deadline, or releases the notifications of a lost reply.',
    access: 'crm',
    id: 'The order’s id.',
    idempotent: 'stored',
    reply: { status: 204, description: 'The simulator has moved on.' },
    errors: { 409: 'The simulator has nothing waiting for this order.' },
  })
  async advance(@Id() id: string): Promise<void> {
    const { provider, progress } = await this.store.get(id);
    const simulator = this.simulator(provider);
    asConflict(() => simulator.advance(progress.providerOrderId ?? id));
  }

  private simulator(id: string): Simulator {
    const simulator = this.simulators.get(id);
    if (simulator) return simulator;
    const allowed = [...this.simulators.keys()];
    throw new NotFound(`There is no such simulator. There are: ${allowed.join(', ')}.`, { allowed });
  }
}

function asConflict<T>(act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new Conflict('wrongMoment', messageOf(error));
  }
}

/** The routes that steer the simulators. `serve` never has them. */
@Module({ imports: [OrdersModule], controllers: [SandboxController] })
export class SandboxModule {
  static for(sandbox: Sandbox): DynamicModule {
    return {
      module: SandboxModule,
      providers: [{ provide: SIMULATORS, useValue: new Map(Object.entries(sandbox.providers)) }],
    };
  }
}
