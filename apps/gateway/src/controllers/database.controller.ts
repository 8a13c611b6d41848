import { Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { readBody } from '#input';
import { LiftedDoubts, LosslessMove, RecoveryService, type Caller } from '#orders';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody } from '../http/parameters.decorator.js';

@ApiTags('attention')
@Controller('gateway/v1/database')
export class DatabaseController {
  constructor(private readonly recovery: RecoveryService) {}

  @Post('moves/:id/lossless')
  @Operation({
    name: 'declareMoveLossless',
    summary: 'Say that a planned move of the database lost nothing',
    description:
      'After a failover or a restore, each queued order may have left already, and is not sent until that is settled. ' +
      'This queues those orders again at once. **If a commit was lost after all, a line can be ordered twice.**',
    access: 'operator',
    id: 'The number of the move: `params.move` of its `databaseRestored` item.',
    body: LosslessMove,
    examples: { 'a planned switchover': { note: 'Planned switchover; the replica had caught up.' } },
    idempotent: 'stored',
    reply: { description: 'The doubt is lifted, and the item is closed.', type: LiftedDoubts },
    errors: { 409: 'The database has moved again since.' },
  })
  declareLossless(@Id() id: string, @JsonBody() body: unknown, @By() { actor }: Caller): Promise<LiftedDoubts> {
    return this.recovery.declareLossless(Number(id), { actor, note: readBody(LosslessMove, body).note });
  }
}
