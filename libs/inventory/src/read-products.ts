import { Injectable } from '@nestjs/common';
import { pathsOf } from '#input';
import { Conflict, NotFound, type JsonObject } from '#model';
import { Database, Settings } from '#platform';
import { defineResource, fetchPage, selectFields, type Page } from '#query';
import { INVENTORY_API, KEY_PATHS } from './product-document.js';
import { InventoryProduct } from './product.dto.js';

const PRODUCTS = defineResource({
  document: 'document',
  tiebreak: 'seq',
  paths: pathsOf(InventoryProduct),
  columns: {
    id: 'id',
    provider: 'provider',
    status: 'status',
    parentId: { sql: 'parent_id', nullable: true },
    startDate: { sql: 'start_date', nullable: true },
  },
  keys: { column: 'keys', paths: KEY_PATHS },
  extra: { href: (value, bind) => `id = ${bind(idIn(value))}` },
});

function idIn(href: string): string {
  return new URLSearchParams(`id=${href.split('/').at(-1) ?? ''}`).get('id')?.replaceAll('\0', '') ?? '';
}

@Injectable()
export class ReadProducts {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  list(query: JsonObject): Promise<Page> {
    return fetchPage(this.database, { resource: PRODUCTS, from: 'product', present: this.present }, query);
  }

  async get(id: string, query: JsonObject): Promise<JsonObject> {
    const rows = await this.database.query<{ provider: string; document: { id: string } }>(
      'SELECT provider, document FROM product WHERE id = $1',
      [id],
    );
    const [found, other] = rows.filter(({ provider }) => query.provider === undefined || query.provider === provider);
    if (!found) throw new NotFound('There is no product with this id.');
    if (other)
      throw new Conflict(
        'ambiguousId',
        `Both ${found.provider} and ${other.provider} have this id. Add ?provider= to say which.`,
      );
    return selectFields(PRODUCTS, query, this.present(found.document));
  }

  private readonly present = (document: { id: string }): object => ({
    ...{
      id: document.id,
      href: `${this.settings.publicUrl}${INVENTORY_API}/product/${encodeURIComponent(document.id)}`,
    },
    ...document,
  });
}
