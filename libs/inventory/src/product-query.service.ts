import { Injectable } from '@nestjs/common';
import { Conflict, NotFound, type JsonObject } from '#model';
import { Settings } from '#platform';
import { selectFields, type Page } from '#query';
import { INVENTORY_API, withLists } from './product-document.js';
import { ProductRepository, PRODUCTS } from './product.repository.js';

@Injectable()
export class ProductQueryService {
  constructor(
    private readonly products: ProductRepository,
    private readonly settings: Settings,
  ) {}

  list(query: JsonObject): Promise<Page> {
    return this.products.page(query, this.present);
  }

  async get(id: string, query: JsonObject): Promise<JsonObject> {
    const rows = await this.products.findByNames([id]);
    const [found, other] = rows.filter(({ provider }) => query.provider === undefined || query.provider === provider);
    if (!found) throw new NotFound('There is no product with this id.');
    if (other)
      throw new Conflict(
        'ambiguousId',
        `Both ${found.provider} and ${other.provider} have this id. Add ?provider= to say which.`,
        { params: { allowed: [found.provider, other.provider] } },
      );
    return selectFields(PRODUCTS, query, this.present(found.document));
  }

  private readonly present = (document: { id: string }): object => ({
    ...{
      id: document.id,
      href: `${this.settings.publicUrl}${INVENTORY_API}/product/${encodeURIComponent(document.id)}`,
    },
    ...withLists(document),
  });
}
