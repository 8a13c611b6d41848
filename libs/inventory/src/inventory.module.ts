import { Module, type DynamicModule } from '@nestjs/common';
import { Catalog } from '#catalog';
import { OrdersModule } from '#orders';
import { LineExpander } from './line-expander.js';
import { ProductStore } from './product-store.js';
import { ProviderInventory } from './provider-inventory.js';
import { ReadProducts } from './read-products.js';

@Module({})
export class InventoryModule {
  static forRoot(catalog: Catalog): DynamicModule {
    const exported = [{ provide: Catalog, useValue: catalog }, ProductStore, ProviderInventory, ReadProducts];
    return {
      module: InventoryModule,
      global: true,
      imports: [OrdersModule],
      providers: [...exported, LineExpander],
      exports: exported,
    };
  }
}
