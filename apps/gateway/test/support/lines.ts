import { randomUUID } from 'node:crypto';
import { Catalog } from '#catalog';
import type { Harness } from './harness.js';

export const PRODUCTS = '/tmf-api/productInventory/v4/product';
export const COUNTRIES = { opl: 'Poland', 'united-way': 'France', fit: 'Germany' } as Record<string, string>;

export const on = (id: string, action: string, more: any = {}) => ({
  productOrderItem: [{ id: '1', action, ...more, product: { id, ...more.product } }],
});
export const option = (name: string, value: unknown) => ({ product: { productCharacteristic: [{ name, value }] } });
export const moveTo = (id: string, offer: string) => on(id, 'modify', { productOffering: { id: offer } });

/** The catalogue's example of a new line. */
export function newLine(gateway: Harness, country: string, offer = 'fibre-300'): any {
  const order: any = structuredClone(gateway.gateway.app.get(Catalog).examples[`fibre-300 in ${country}`]);
  order.productOrderItem[0].productOffering.id = offer;
  return { ...order, externalId: randomUUID() };
}

/** A product that is live and all that is live below it, found by any of its names. */
export async function liveLine(gateway: Harness, name: string): Promise<any[]> {
  const line = await gateway.get(`${PRODUCTS}?status=active&id=${encodeURIComponent(name)}`);
  for (const { id } of line)
    line.push(...(await gateway.get(`${PRODUCTS}?status=active&parentId=${encodeURIComponent(id)}`)));
  return line;
}

export const preview = async (gateway: Harness, order: object) =>
  (await gateway.call('POST', '/gateway/v1/preview', order)).body;

/** Places an order with these sandbox stories, and waits until it has completed and the provider has said all. */
export async function deliver(gateway: Harness, order: any, ...stories: string[]) {
  const description = stories.map((tag) => `[sandbox:${tag}]`).join(' ') || undefined;
  const { id, provider } = await gateway.until(await gateway.place({ ...order, description }), 'completed');
  await gateway.quiet(provider);
  const done = await gateway.order(id);
  return { ...done, productId: done.productOrderItem[0].product?.id };
}

/** Posts a notification as the provider would, and waits until it has been read. */
export async function tell(gateway: Harness, provider: string, eventType: string, event: object, at = Date.now()) {
  await gateway.notify(provider, { eventId: randomUUID(), eventTime: new Date(at).toISOString(), eventType, event });
  await gateway.digested();
}

/** Posts rows as a CSV file to a provider's `import` or `compare`. */
export function postRows(gateway: Harness, provider: string, route: string, ...rows: Record<string, string>[]) {
  const file = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(';')).join('\n');
  const headers = { 'Content-Type': 'text/csv' };
  return gateway.call('POST', `/gateway/v1/providers/${provider}/products/${route}`, file, { headers });
}
