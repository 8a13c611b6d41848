import { Module, type DynamicModule } from '@nestjs/common';
import { Catalog } from './catalog.js';

@Module({})
export class CatalogModule {
  static forRoot(catalog: Catalog): DynamicModule {
    return {
      module: CatalogModule,
      global: true,
      providers: [{ provide: Catalog, useValue: catalog }],
      exports: [Catalog],
    };
  }
}
