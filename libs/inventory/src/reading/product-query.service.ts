import { Injectable } from '@nestjs/common';
import type { JsonObject } from '#model';
import { Settings } from '#platform';
import { selectFields, type Page } from '#query';
import { documentOf, presentedProduct } from './product-document.js';
import { LineResolver } from './line.resolver.js';
import { ProductRepository, PRODUCTS } from '../storing/product.repository.js';

@Injectable()
export class ProductQueryService {
  constructor(
    private readonly products: ProductRepository,
    private readonly resolver: LineResolver,
    private readonly settings: Settings,
  ) {}

  list(query: JsonObject): Promise<Page> {
    return this.products.page(query, (document) => presentedProduct(this.settings.publicUrl, document));
  }

  async get(id: string, query: JsonObject): Promise<JsonObject> {
    const { provider, product } = await this.resolver.getProduct(id, query.provider);
    return selectFields(PRODUCTS, query, presentedProduct(this.settings.publicUrl, documentOf(provider, product)));
  }
}
