import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { DispatchModule } from '#dispatch';
import { HubModule } from '#hub';
import { IntakeModule } from '#intake';
import { InventoryModule } from '#inventory';
import { OrdersModule } from '#orders';
import { ContradictionService } from './contradiction.service.js';
import { CustomerFinderService } from './customers/customer-finder.service.js';
import { CustomerService } from './customers/customer.service.js';
import { RedactionService } from './customers/redaction.service.js';
import { ErasureService } from './erasure.service.js';
import { HousekeepingService } from './housekeeping.service.js';
import { RetentionService } from './retention.service.js';
import { StuckWorkService } from './stuck-work.service.js';

@Module({
  imports: [AttentionModule, DispatchModule, HubModule, IntakeModule, InventoryModule, OrdersModule],
  providers: [
    ContradictionService,
    CustomerFinderService,
    CustomerService,
    ErasureService,
    HousekeepingService,
    RedactionService,
    RetentionService,
    StuckWorkService,
  ],
  exports: [CustomerService, ErasureService],
})
export class HousekeepingModule {}
