import { Controller, Get, Res } from '@nestjs/common';
import { ApiProduces, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { OneOf } from '#input';
import { Database, Logger, messageOf, Metrics, QueueBackend, Settings, ShutdownService, within } from '#platform';
import { Operation } from '../http/operation.decorator.js';

const PARTS = ['up', 'down'];
const PROBE_TIMEOUT_MS = 2000;

class Probe {
  @OneOf(['ok', 'degraded', 'down', 'stopping'], '`degraded`: orders are accepted, and leave when the queue is back.', {
    required: true,
  })
  status!: string;
  @OneOf(PARTS, 'Whether Postgres answers and takes writes.') database?: string;
  @OneOf(PARTS, 'Whether the queue’s store answers and takes writes.') queue?: string;
}

@ApiTags('probes')
@Controller()
export class ProbesController {
  /** What is wrong with each part that is down. */
  private readonly problems = new Map<string, string>();

  constructor(
    private readonly database: Database,
    private readonly queues: QueueBackend,
    private readonly metrics: Metrics,
    private readonly settings: Settings,
    private readonly shutdown: ShutdownService,
    private readonly logger: Logger,
  ) {}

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
    const [database, queue] = await Promise.all([
      this.stateOf('database', this.database.ping()),
      this.queues.connected ? this.stateOf('queue', this.queues.check()) : 'down',
    ]);
    const { hasBegun: isStopping } = this.shutdown;
    const able = database === 'up' && (queue === 'up' || this.settings.role !== 'worker');
    if (!able || isStopping) void reply.status(503);
    return {
      status: isStopping ? 'stopping' : !able ? 'down' : queue === 'up' ? 'ok' : 'degraded',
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
    return this.metrics.scrape();
  }

  /** Anyone may ask, so the cause goes to the log and not into the reply. It is logged when it changes. */
  private async stateOf(part: string, check: Promise<unknown>): Promise<string> {
    try {
      await within(PROBE_TIMEOUT_MS, check);
      this.problems.delete(part);
      return 'up';
    } catch (error) {
      const problem = messageOf(error);
      if (problem !== this.problems.get(part))
        this.logger.warn({ part, problem }, 'the readiness probe found a part down');
      this.problems.set(part, problem);
      return 'down';
    }
  }
}
