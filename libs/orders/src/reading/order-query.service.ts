import { Injectable } from '@nestjs/common';
import { MAX_TEXT } from '#input';
import { LineResolver, namesOf } from '#inventory';
import { NotFound, type JsonObject, type OrderView, type TaskView } from '#model';
import type { TaskType } from '#planning';
import { Settings } from '#platform';
import { selectFields, type Page } from '#query';
import { presented } from './presented.js';
import { noSuchOrder } from '../storing/order.store.js';
import { ORDERS, TASKS } from '../repositories/order-filters.sql.js';
import { OrderRepository } from '../repositories/order.repository.js';
import { TaskRepository } from '../repositories/task.repository.js';

const BY_PRODUCT = 'productOrderItem.product.id';
/** Each name is a search of its own. A line has a few dozen. */
const MOST_NAMES = 200;

/** A parameter's value as a name to look up, if it could be one. */
function namesIn(value: unknown): string[] {
  const name = typeof value === 'string' ? value.trim() : '';
  return name && name.length <= MAX_TEXT && !/[\0,]/.test(name) ? [name] : [];
}

@Injectable()
export class OrderQueryService {
  constructor(
    private readonly orders: OrderRepository,
    private readonly tasks: TaskRepository,
    private readonly lines: LineResolver,
    private readonly settings: Settings,
  ) {}

  async getOrder(id: string, query: JsonObject): Promise<{ order: JsonObject; revision: number }> {
    const { document, revision } = (await this.orders.findDocument(id)) ?? noSuchOrder();
    return { order: selectFields(ORDERS, query, this.present(document)), revision };
  }

  listOrders(query: JsonObject): Promise<Page> {
    return this.page(query, this.present);
  }

  async listOrderIds(query: JsonObject): Promise<Page<string>> {
    const page = await this.page({ ...query, fields: 'id' }, ({ id }) => ({ id }));
    return { ...page, rows: page.rows.map(({ id }) => id as string) };
  }

  async getTask(type: TaskType, id: string, query: JsonObject): Promise<JsonObject> {
    const document = await this.tasks.findDocument(type, id);
    if (!document) throw new NotFound(`There is no ${type}ProductOrder with this id.`);
    return selectFields(TASKS[type], query, this.present(document));
  }

  listTasks(type: TaskType, query: JsonObject): Promise<Page> {
    return this.tasks.page(type, query, this.present);
  }

  /** A line's orders are found by any of its names, although each order has only those that were known at its time. */
  private async page(query: JsonObject, present: (document: OrderView) => object): Promise<Page> {
    const searched = await this.lines.findLines(namesIn(query.q));
    const ids = searched.flatMap((named) => [
      ...this.lines.allNamesOf(named),
      ...named.line.products.flatMap(({ orders = [] }) => orders.map(({ productOrderId }) => productOrderId)),
    ]);
    const filtered = namesIn(query[BY_PRODUCT]);
    const aliases = (await this.lines.findProducts(filtered)).flatMap(({ product }) => namesOf(product));
    const widened =
      aliases.length > 0 ? { ...query, [BY_PRODUCT]: [...new Set([...filtered, ...aliases])].join() } : query;
    return this.orders.page(widened, present, [...new Set(ids)].slice(0, MOST_NAMES));
  }

  private readonly present = (document: OrderView | TaskView): object => presented(this.settings.publicUrl, document);
}
