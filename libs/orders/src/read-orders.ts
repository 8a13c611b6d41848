import { Injectable } from '@nestjs/common';
import { NotFound, type JsonObject, type OrderView, type TaskView } from '#model';
import { Database, Settings } from '#platform';
import { fetchPage, selectFields, type Page } from '#query';
import { withLinks } from './links.js';
import type { TaskType } from './request-task.js';
import { ORDERS, TASKS } from './resources.js';
import { countFromTally, pageByGroup } from './store/list-shortcuts.js';
import { noSuchOrder } from './store/order-store.js';

@Injectable()
export class ReadOrders {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  async order(id: string, query: JsonObject): Promise<{ order: JsonObject; revision: number }> {
    const [row] = await this.database.prepared<{ document: OrderView; revision: number }>(
      'SELECT document, revision FROM product_order WHERE id = $1',
      [id],
    );
    if (!row) noSuchOrder();
    return { order: selectFields(ORDERS, query, this.present(row.document)), revision: row.revision };
  }

  orders(query: JsonObject): Promise<Page> {
    const listing = {
      resource: ORDERS,
      from: 'product_order',
      present: this.present,
      page: pageByGroup,
      count: countFromTally,
    };
    return fetchPage(this.database, listing, query);
  }

  async task(type: TaskType, id: string, query: JsonObject): Promise<JsonObject> {
    const [row] = await this.database.prepared<{ document: TaskView }>(
      'SELECT document FROM order_task WHERE id = $1 AND type = $2',
      [id, type],
    );
    if (!row) throw new NotFound(`There is no ${type}ProductOrder with this id.`);
    return selectFields(TASKS[type], query, this.present(row.document));
  }

  tasks(type: TaskType, query: JsonObject): Promise<Page> {
    const from = `(SELECT * FROM order_task WHERE type = '${type}') AS task`;
    return fetchPage(this.database, { resource: TASKS[type], from, present: this.present }, query);
  }

  private readonly present = (document: OrderView | TaskView): object => withLinks(this.settings.publicUrl, document);
}
