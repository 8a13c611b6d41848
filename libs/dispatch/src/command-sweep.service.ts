import { Injectable } from '@nestjs/common';
import { AttentionService, attentionStatement } from '#attention';
import { compareText, LOCAL_COMMANDS, type Command } from '#model';
import { CommandRepository, crashKey, type CommandRow, type DueFilter } from '#orders';
import { Clock, Database, messageOf } from '#platform';
import type { Lane } from '#providers';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { LANES } from './lanes.js';

/** How many polls may wait in the queue. The rest of its room is for sending, however many polls are due. */
const POLLS_AT_ONCE = 100;

/** Chooses which of the stored commands get a job now. */
@Injectable()
export class CommandSweepService {
  constructor(
    private readonly commands: CommandRepository,
    private readonly database: Database,
    private readonly breaker: CircuitBreakerService,
    private readonly attention: AttentionService,
    private readonly clock: Clock,
  ) {}

  /** What is due and may run, oldest order first. */
  async findDue(provider: string, limit: number): Promise<CommandRow[]> {
    const now = this.clock.date();
    const rows = [
      ...(await this.commands.findOldest({ provider, now, kinds: LOCAL_COMMANDS }, limit)),
      ...(await this.commands.findPassedDeadlines(provider, now, limit)),
      ...(await this.dueIn(provider, 'write', limit)),
      ...(await this.dueIn(provider, 'read', limit)),
    ];
    return rows.sort((a, b) => compareText(a.orderId, b.orderId));
  }

  /** Puts off a command whose job has thrown, and tells a person. It does not read the order, since that may be what throws. */
  postpone(provider: string, orderId: string, kind: Command['kind'], error: unknown): Promise<void> {
    return this.database.transaction(async (transaction) => {
      if (!(await this.commands.postpone(transaction, orderId))) return;
      const failed = attentionStatement('processingFailed', { step: kind, problem: messageOf(error).slice(0, 200) });
      await this.attention.raise(transaction, { ...failed, key: crashKey(orderId), provider, orderId });
    });
  }

  private async findOldest(due: DueFilter, limit: number): Promise<CommandRow[]> {
    const others = await this.commands.findOldest(
      { ...due, kinds: due.kinds.filter((kind) => kind !== 'poll') },
      limit,
    );
    if (!due.kinds.includes('poll')) return others;
    return [...others, ...(await this.commands.findOldest({ ...due, kinds: ['poll'] }, POLLS_AT_ONCE))];
  }

  private async dueIn(provider: string, lane: Lane, limit: number): Promise<CommandRow[]> {
    const admission = await this.breaker.admission(provider, lane);
    if (admission.lets === 'none') return [];
    const kinds = (Object.keys(LANES) as Command['kind'][]).filter((kind) => LANES[kind] === lane);
    const due = { provider, now: this.clock.date(), kinds };
    // A held order is released only when it can be sent, because its plan would grow stale in the queue.
    const releases: Command['kind'][] = lane === 'write' ? ['release'] : [];
    if (admission.lets !== 'one') return this.findOldest({ ...due, kinds: [...kinds, ...releases] }, limit);
    // An order that fails a trial backs off, so the next goes to another. Where the failures may come from a whole
    // batch of bad orders, every other trial goes to the far end of the queue.
    const { general, failures, failing } = admission.circuit;
    const isOldest = general || failures % 2 === 0;
    const trial = await (isOldest ? this.commands.findOldest(due, 1) : this.commands.findNewest(due, failing));
    return trial.length > 0 || releases.length === 0 ? trial : this.commands.findOldest({ ...due, kinds: releases }, 1);
  }
}
