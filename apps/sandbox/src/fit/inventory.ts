import { randomUUID } from 'node:crypto';
import { nextId } from '../kit/index.js';
import { offersLine, offersOption } from './catalogue.js';
import { agreementOf } from './conformance.js';
import type { FitOrder, Seller } from './model.js';
import type { Item, Party } from './schemas.js';
import { LINE_STORIES } from './stories.js';

const TECHNICAL_DATA = {
  accessTechnology: 'FTTH',
  cvlan: '107',
  enni: 'ENNI-SBX-01',
  transportInterconnectionPoint: 'UEP-SBX-3',
};

export interface Line {
  accessLineId: string;
  productId: string;
  active: boolean;
  /** Offering names by product id. */
  options: Record<string, string>;
  offering?: string;
  /** Where it ends and who lives there, as its first order said. */
  relatedPlace?: NonNullable<Item['product']>['relatedPlace'];
  customer?: Party;
  stories?: string[];
}

/** The lines that completed orders have installed, and the order that is open on each. */
export class Inventory {
  private readonly lines: Map<string, Line>;
  private readonly lineOfProduct: Map<string, string>;
  private readonly lineOfContract: Map<string, string>;
  private readonly lastOrderOnLine: Map<string, string>;

  constructor(private readonly seller: Seller) {
    this.lines = seller.table('lines');
    this.lineOfProduct = seller.table('lineOfProduct');
    this.lineOfContract = seller.table('lineOfContract');
    this.lastOrderOnLine = seller.table('lastOrderOnLine');
  }

  line(accessLineId: string | undefined): Line | undefined {
    return this.lines.get(accessLineId ?? '');
  }

  /** The line that a product is, or is an option of. */
  lineOf(product: { id?: string; accessLineId?: string } | undefined): Line | undefined {
    if (product?.id === undefined) return this.line(product?.accessLineId);
    const line = this.line(this.lineOfProduct.get(product.id));
    return line && (line.productId === product.id || product.id in line.options) ? line : undefined;
  }

  productsWith(productId: string): { id: string; offering: string | undefined }[] {
    const line = this.line(this.lineOfProduct.get(productId) ?? productId);
    const options = Object.entries(line?.options ?? {}).map(([id, offering]) => ({ id, offering }));
    return line ? [{ id: line.productId, offering: line.offering }, ...options] : [];
  }

  underContract(number: string | undefined): Line | undefined {
    return this.line(this.lineOfContract.get(number ?? ''));
  }

  /** Gives a new line its contract number. False if the order needs none. */
  signContract({ data: { resource, accessLineId = '' } }: FitOrder): boolean {
    if (resource.category !== 'new' || agreementOf(resource, 'singleContract')) return false;
    const businessId = nextId();
    this.lineOfContract.set(businessId, accessLineId);
    (resource.agreement ??= []).push({ '@type': 'Agreement', agreementType: 'singleContract', businessId });
    return true;
  }

  newestActive(): Line | undefined {
    return [...this.lines.values()].findLast((line) => line.active && !this.openOrderOn(line));
  }

  openOrderOn(line: Line): FitOrder | undefined {
    const order = this.seller.orders.get(this.lastOrderOnLine.get(line.accessLineId) ?? '');
    return order && !order.final && order.state !== 'completed' ? order : undefined;
  }

  reserve(order: FitOrder, accessLineId = `DEU.SBX.${Number(nextId()).toString(36).toUpperCase()}`): void {
    order.data.accessLineId = accessLineId;
    this.lastOrderOnLine.set(accessLineId, order.id);
  }

  /** Gives each item the id of the product that it makes or means, and the line its line id and technical data. */
  identify({ data }: FitOrder): void {
    const line = this.line(data.accessLineId);
    for (const item of data.resource.productOrderItem) {
      const isReplacement = item.action === 'add' && data.resource.category !== 'new';
      const id = item.product?.id ?? (isReplacement ? undefined : installedId(item, line)) ?? randomUUID();
      item.product = isLine(item, line)
        ? { '@type': 'BitstreamAccessProduct', ...item.product, ...TECHNICAL_DATA, id, accessLineId: data.accessLineId }
        : { '@type': 'Product', ...item.product, id };
    }
  }

  install({ data, tags }: FitOrder, active: boolean): void {
    const { accessLineId = '', resource } = data;
    const items = resource.productOrderItem.filter(({ state }) => state !== 'cancelled');
    const before = this.line(accessLineId);
    const lineItems = items.filter((item) => isLine(item, before));
    const kept = lineItems.find(({ action }) => action !== 'delete');
    if (lineItems.length > 0 && !kept) {
      this.lines.delete(accessLineId);
      return;
    }
    const options = new Map(Object.entries(before?.options ?? {}));
    for (const { action, product, productOffering } of items.filter((item) => !lineItems.includes(item))) {
      if (action === 'delete') options.delete(product?.id ?? '');
      else if (productOffering) options.set(product?.id ?? '', productOffering.name);
    }
    const productId = kept?.product?.id ?? before?.productId ?? '';
    this.lines.set(accessLineId, {
      accessLineId,
      productId,
      active,
      options: Object.fromEntries(options),
      offering: kept?.productOffering?.name ?? before?.offering,
      relatedPlace: before?.relatedPlace ?? kept?.product?.relatedPlace,
      customer: before?.customer ?? resource.relatedParty?.find(({ role }) => role === 'locationAContact'),
      stories: before?.stories ?? tags.filter((tag) => LINE_STORIES.includes(tag)),
    });
    for (const id of [productId, ...options.keys()]) this.lineOfProduct.set(id, accessLineId);
  }
}

/** Whether an item is about the line itself rather than one of its options. */
export function isLine(item: Item, line: Line | undefined): boolean {
  if (item.action === 'add') return offersLine(item);
  return item.product?.id === undefined ? !offersOption(item) : item.product.id === line?.productId;
}

export function installedId(item: Item, line: Line | undefined): string | undefined {
  if (isLine(item, line)) return line?.productId;
  return Object.entries(line?.options ?? {}).find(([, offering]) => offering === item.productOffering?.name)?.[0];
}
