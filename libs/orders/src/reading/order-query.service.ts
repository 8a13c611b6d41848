import { Injectable } from '@nestjs/common';
import { NotFound, type JsonObject, type OrderView, type TaskView } from '#model';
import type { TaskType } from '#planning';
import { Settings } from '#platform';
import { selectFields, type Page } from '#query';
import { presented } from './presented.js';
import { noSuchOrder } from '../storing/order.store.js';
import { ORDERS, TASKS } from '../repositories/order-filters.sql.js';
import { OrderRepository } from '../repositories/order.repository.js';
import { TaskRepository } from '../repositories/task.repository.js';

@Injectable()
export class OrderQueryService {
  constructor(
    private readonly orders: OrderRepository,
    private readonly tasks: TaskRepository,
    private readonly settings: Settings,
  ) {}

  async getOrder(id: string, query: JsonObject): Promise<{ order: JsonObject; revision: number }> {
    const { document, revision } = (await this.orders.findDocument(id)) ?? noSuchOrder();
    return { order: selectFields(ORDERS, query, this.present(document)), revision };
  }

  listOrders(query: JsonObject): Promise<Page> {
    return this.orders.page(query, this.present);
  }

  async getTask(type: TaskType, id: string, query: JsonObject): Promise<JsonObject> {
    const document = await this.tasks.findDocument(type, id);
    if (!document) throw new NotFound(`There is no ${type}ProductOrder with this id.`);
    return selectFields(TASKS[type], query, this.present(document));
  }

  listTasks(type: TaskType, query: JsonObject): Promise<Page> {
    return this.tasks.page(type, query, this.present);
  }

  private readonly present = (document: OrderView | TaskView): object => presented(this.settings.publicUrl, document);
}
