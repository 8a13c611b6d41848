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
export const newLine = (gateway: Harness, country: string): any => ({
  ...structuredClone(gateway.gateway.app.get(Catalog).examples[`fibre-300 in ${country}`]),
  externalId: randomUUID(),
});

/** A product that is live and all that is live below it, found by any of its names. */
export async function liveLine(gateway: Harness, name: string): Promise<any[]> {
  const line = await gateway.get(`${PRODUCTS}?status=active&id=${encodeURIComponent(name)}`);
  for (const { id } of line)
    line.push(...(await gateway.get(`${PRODUCTS}?status=active&parentId=${encodeURIComponent(id)}`)));
  return line;
}

export const preview = async (gateway: Harness, order: object) =>
  (await gateway.call('POST', '/gateway/v1/preview', order)).body;
