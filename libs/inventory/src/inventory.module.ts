import { Module } from '@nestjs/common';
import { ConsentEntity } from './consent.entity.js';
import { ConsentRepository } from './consent.repository.js';
import { InventoryService } from './inventory.service.js';
import { LineReferenceService } from './line-reference.service.js';
import { ProductQueryService } from './product-query.service.js';
import { ProductEntity } from './product.entity.js';
import { ProductRepository } from './product.repository.js';
import { ProviderInventoryService } from './provider-inventory.service.js';

export const INVENTORY_ENTITIES = [ConsentEntity, ProductEntity];

const EXPORTED = [
  InventoryService,
  LineReferenceService,
  ProductQueryService,
  ProductRepository,
  ProviderInventoryService,
];

@Module({ providers: [...EXPORTED, ConsentRepository], exports: EXPORTED })
export class InventoryModule {}
