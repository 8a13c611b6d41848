import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { InventoryModule } from '#inventory';
import { OrdersModule } from '#orders';
import { PlanningModule } from '#planning';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { CommandSweepService } from './command-sweep.service.js';
import { ClaimService } from './claim.service.js';
import { CommandProcessor } from './command.processor.js';
import { DeadlineService } from './deadline.service.js';
import { DueCommandService } from './due-command.service.js';
import { LookupTestService } from './lookup-test.service.js';
import { LookupService } from './lookup.service.js';
import { OrderListingService } from './order-listing.service.js';
import { PollService } from './poll.service.js';
import { ProviderCallService } from './provider-call.service.js';
import { ProviderStatusService } from './provider-status.service.js';
import { ReconcileService } from './reconcile.service.js';
import { ReleaseService } from './release.service.js';
import { ReplyService } from './reply.service.js';
import { SendService } from './send.service.js';
import { WebhookRegistrationService } from './webhook-registration.service.js';

const EXPORTED = [CircuitBreakerService, CommandProcessor, LookupTestService, ProviderStatusService];

@Module({
  imports: [AttentionModule, InventoryModule, OrdersModule, PlanningModule],
  providers: [
    ...EXPORTED,
    ClaimService,
    CommandSweepService,
    DeadlineService,
    DueCommandService,
    LookupService,
    OrderListingService,
    PollService,
    ProviderCallService,
    ReconcileService,
    ReleaseService,
    ReplyService,
    SendService,
    WebhookRegistrationService,
  ],
  exports: EXPORTED,
})
export class DispatchModule {}
