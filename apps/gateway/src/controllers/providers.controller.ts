import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ProviderStatusService, ProviderStatus } from '#dispatch';
import type { Caller } from '#orders';
import { Operation } from '../http/operation.decorator.js';
import { By, Id } from '../http/parameters.decorator.js';

const STEERING = {
  access: 'operator',
  id: 'The provider’s id.',
  idempotent: 'stored',
  reply: { description: 'The provider, as it now is.', type: ProviderStatus },
} as const;

@ApiTags('providers')
@Controller('gateway/v1/providers')
export class ProvidersController {
  constructor(private readonly providers: ProviderStatusService) {}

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
