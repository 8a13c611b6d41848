import { Module } from '@nestjs/common';
import { InventoryModule } from '#inventory';
import { ExpansionService } from './expansion/expansion.service.js';
import { OfferNameService } from './offer-name.service.js';
import { PlanningService } from './planning.service.js';
import { ReplanningService } from './replanning.service.js';

@Module({
  imports: [InventoryModule],
  providers: [ExpansionService, OfferNameService, PlanningService, ReplanningService],
  exports: [PlanningService, ReplanningService],
})
export class PlanningModule {}
