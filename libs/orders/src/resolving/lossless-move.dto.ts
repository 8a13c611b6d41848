import { Text, Whole } from '#input';

export class LosslessMove {
  @Text('How you know that no commit was lost. It goes on the timeline of each order that is queued again.', {
    required: true,
    max: 2000,
    example: 'Planned switchover; the replica had caught up.',
  })
  note!: string;
}

export class LiftedDoubts {
  @Whole('How many orders were queued again, or had a task that was.', { required: true }) orders!: number;
}
