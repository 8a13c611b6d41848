import { Controller, Get, Post, Res } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ProviderStatus, ProviderStatusService } from '#dispatch';
import { Paging, readBody, readQuery } from '#input';
import type { JsonObject } from '#model';
import type { Caller } from '#orders';
import { AssumptionService, AssumptionStatus, NewAnswer, UnmappedAttribute, UnmappedService } from '#providers';
import { Operation } from '../http/operation.decorator.js';
import { By, Id, JsonBody, QueryString } from '../http/parameters.decorator.js';
import { listed } from '../http/replies.js';

const STEERING = {
  access: 'operator',
  id: 'The provider’s id.',
  idempotent: 'stored',
  reply: { description: 'The provider, as it now is.', type: ProviderStatus },
} as const;

@ApiTags('providers')
@Controller('gateway/v1/providers')
export class ProvidersController {
  constructor(
    private readonly providers: ProviderStatusService,
    private readonly unmapped: UnmappedService,
    private readonly assumptions: AssumptionService,
  ) {}

  @Get()
  @Operation({
    name: 'listProviders',
    summary: 'Each provider’s capabilities and health',
    access: 'viewer',
    reply: { description: 'The configured providers.', type: [ProviderStatus] },
  })
  list(): Promise<ProviderStatus[]> {
    return this.providers.list();
  }

  @Get(':id/unmapped')
  @Operation({
    name: 'listUnmapped',
    summary: 'What a provider sends that its adapter does not know',
    description: 'The values are on the orders, under `providerDetails.unmapped`.',
    access: 'viewer',
    id: 'The provider’s id.',
    query: Paging,
    reply: { description: 'The most frequent first.', type: [UnmappedAttribute], paged: true },
  })
  async listUnmapped(
    @Id() id: string,
    @QueryString() query: JsonObject,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<UnmappedAttribute[]> {
    return listed(reply, await this.unmapped.list(id, readQuery(Paging, query)));
  }

  @Get(':id/assumptions')
  @Operation({
    name: 'listAssumptions',
    summary: 'What the adapter assumes of a provider, and whether that holds',
    access: 'viewer',
    id: 'The provider’s id.',
    reply: { description: 'All of its dialect’s assumptions.', type: [AssumptionStatus] },
  })
  listAssumptions(@Id() id: string): Promise<AssumptionStatus[]> {
    return this.assumptions.list(id);
  }

  @Post(':id/assumptions/:assumptionId/answer')
  @Operation({
    name: 'answerAssumption',
    summary: 'Record what a provider says of an assumption',
    description: 'For an assumption that has `ask`. It replaces an earlier answer.',
    access: 'operator',
    id: 'The provider’s id.',
    body: NewAnswer,
    examples: { 'the provider agrees': { holds: true, note: 'Confirmed by their onboarding team, ticket 4711.' } },
    idempotent: 'stored',
    reply: { description: 'The assumption, as it now stands.', type: AssumptionStatus },
    errors: { 409: 'Traffic shows whether this assumption holds.' },
  })
  @ApiParam({ name: 'assumptionId', type: String, description: 'The assumption’s id.' })
  answerAssumption(
    @Id() id: string,
    @Id('assumptionId') assumptionId: string,
    @JsonBody() body: unknown,
    @By() { actor }: Caller,
  ): Promise<AssumptionStatus | undefined> {
    return this.assumptions.answer(id, assumptionId, readBody(NewAnswer, body), actor);
  }

  @Post(':id/pause')
  @Operation({
    ...STEERING,
    name: 'pauseProvider',
    summary: 'Stop sending to a provider',
    description: 'Its orders are still accepted and wait; its notifications are still applied.',
  })
  pause(@Id() id: string, @By() { actor }: Caller): Promise<ProviderStatus | undefined> {
    return this.providers.setPaused(id, true, actor);
  }

  @Post(':id/resume')
  @Operation({
    ...STEERING,
    name: 'resumeProvider',
    summary: 'Send to a provider again',
    description: 'Also ends the circuit breaker’s wait. What is queued leaves oldest first.',
  })
  resume(@Id() id: string, @By() { actor }: Caller): Promise<ProviderStatus | undefined> {
    return this.providers.setPaused(id, false, actor);
  }
}
