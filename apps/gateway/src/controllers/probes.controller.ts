import { Controller, Get, Res, type OnModuleDestroy } from '@nestjs/common';
import { ApiProduces, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { OneOf } from '#input';
import { Database, Metrics, QueueBackend, Settings, within } from '#platform';
import { Operation } from '../http/operation.decorator.js';

const PARTS = ['up', 'down'];
const PROBE_TIMEOUT_MS = 2000;

class Probe {
  @OneOf(['ok', 'degraded', 'down', 'stopping'], '`degraded`: orders are accepted, and leave when the queue is back.', {
    required: true,
  })
  status!: string;
  @OneOf(PARTS, 'Whether Postgres answers.') database?: string;
  @OneOf(PARTS, 'Whether the queue’s store answers.') queue?: string;
}

@ApiTags('probes')
@Controller()
export class ProbesController implements OnModuleDestroy {
  private stopping = false;

  constructor(
    private readonly database: Database,
    private readonly queues: QueueBackend,
    private readonly metrics: Metrics,
    private readonly settings: Settings,
  ) {}

  onModuleDestroy(): void {
    this.stopping = true;
  }

  @Get('health/live')
  @Operation({
    name: 'live',
    summary: 'Whether the process runs',
    description: 'A restart would not cure an outage elsewhere, so none shows here.',
    access: 'anyone',
    reply: { description: 'It does.', type: Probe },
  })
  live(): Probe {
    return { status: 'ok' };
  }

  @Get('health/ready')
  @Operation({
    name: 'ready',
    summary: 'Whether the process can do its job',
    access: 'anyone',
    reply: { description: 'It can.', type: Probe },
  })
  @ApiResponse({
    status: 503,
    type: Probe,
    description: 'Postgres is away, a worker has no queue, or the process is stopping.',
  })
  async ready(@Res({ passthrough: true }) reply: FastifyReply): Promise<Probe> {
    const stateOf = (check: Promise<unknown>): Promise<string> =>
      within(PROBE_TIMEOUT_MS, check).then(
        () => 'up',
        () => 'down',
      );
    const [database, queue] = await Promise.all([
      stateOf(this.database.ping()),
      this.queues.connected ? stateOf(this.queues.check()) : 'down',
    ]);
    const able = database === 'up' && (queue === 'up' || this.settings.role !== 'worker');
    if (!able || this.stopping) void reply.status(503);
    return {
      status: this.stopping ? 'stopping' : !able ? 'down' : queue === 'up' ? 'ok' : 'degraded',
      database,
      queue,
    };
  }

  @Get('metrics')
  @Operation({
    name: 'metrics',
    summary: 'Prometheus metrics',
    access: 'viewer',
    reply: { description: 'The text exposition format.', type: String },
  })
  @ApiProduces('text/plain')
  read(@Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    void reply.type(this.metrics.registry.contentType);
    return this.metrics.registry.metrics();
  }
}
