import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { DispatchModule } from '#dispatch';
import { HubModule } from '#hub';
import { IntakeModule } from '#intake';
import { InventoryModule } from '#inventory';
import { OrdersModule } from '#orders';
import { HousekeepingService } from './housekeeping.service.js';
import { OrderErasureService } from './order-erasure.service.js';
import { RetentionService } from './retention.service.js';
import { StuckWorkService } from './stuck-work.service.js';

@Module({
  imports: [AttentionModule, DispatchModule, HubModule, IntakeModule, InventoryModule, OrdersModule],
  providers: [HousekeepingService, OrderErasureService, RetentionService, StuckWorkService],
  exports: [OrderErasureService],
})
export class HousekeepingModule {}
