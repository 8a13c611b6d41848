import { Module } from '@nestjs/common';
import { AttentionModule } from '#attention';
import { ConsentEntity } from './asking/consent.entity.js';
import { ConsentRepository } from './asking/consent.repository.js';
import { ProviderInventoryService } from './asking/provider-inventory.service.js';
import { LineCorrectionService } from './correcting/line-correction.service.js';
import { LineErasureService } from './correcting/line-erasure.service.js';
import { OrderDeliveryService } from './facts/order-delivery.service.js';
import { ProductReportService } from './facts/product-report.service.js';
import { LeavingLineService } from './reading/leaving-line.service.js';
import { LineKnowledgeService } from './reading/line-knowledge.service.js';
import { LineResolver } from './reading/line.resolver.js';
import { ProductQueryService } from './reading/product-query.service.js';
import { LineAttentionService } from './storing/line-attention.service.js';
import { LineEventEntity } from './storing/line-event.entity.js';
import { LineEventRepository } from './storing/line-event.repository.js';
import { LineFactEntity } from './storing/line-fact.entity.js';
import { LineSiteEntity } from './storing/line-site.entity.js';
import { LineRepository } from './storing/line.repository.js';
import { LineStore } from './storing/line.store.js';
import { OfferNameEntity } from './storing/offer-name.entity.js';
import { OfferNameRepository } from './storing/offer-name.repository.js';
import { ProductClaimEntity } from './storing/product-claim.entity.js';
import { ProductClaimRepository } from './storing/product-claim.repository.js';
import { ProductEntity } from './storing/product.entity.js';
import { ProductRepository } from './storing/product.repository.js';

export const INVENTORY_ENTITIES = [
  ConsentEntity,
  LineEventEntity,
  LineFactEntity,
  LineSiteEntity,
  OfferNameEntity,
  ProductClaimEntity,
  ProductEntity,
];

const EXPORTED = [
  LeavingLineService,
  LineAttentionService,
  LineCorrectionService,
  LineErasureService,
  LineEventRepository,
  LineKnowledgeService,
  LineRepository,
  LineResolver,
  LineStore,
  OfferNameRepository,
  OrderDeliveryService,
  ProductClaimRepository,
  ProductQueryService,
  ProductReportService,
  ProductRepository,
  ProviderInventoryService,
];

@Module({ imports: [AttentionModule], providers: [...EXPORTED, ConsentRepository], exports: EXPORTED })
export class InventoryModule {}
