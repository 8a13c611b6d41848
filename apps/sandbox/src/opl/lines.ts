import { nextId } from '../kit/index.js';
import { BUYER, isHardware, type Kind } from './catalogue.js';
import type { OplKit, OplOrder } from './order.js';
import { type Characteristic, valueOf, withValue } from './schema.js';

export interface Product {
  id: string;
  kind: Kind;
  offering: string;
  specification: string;
  status: 'active' | 'terminated';
  startDate: string;
  characteristic: Characteristic[];
  orderItems: { orderId: string; orderItemId: string; orderItemAction: 'add' | 'change' | 'delete' }[];
}

/** An ACCESS product, whose id it shares, with everything that was ever installed on it. */
export interface Line {
  id: string;
  owner: string;
  placeId: string;
  products: Product[];
  /** The orders placed on it since it was installed, oldest first. */
  orderIds: string[];
  /** The order that installed it. */
  firstOrderId?: string;
  lastEventAt: number;
  /** Only on seeded lines: an order that we cannot see is under way, or a search is answered with a list. */
  quirk?: 'busy' | 'listed';
}

export type Identifier = 'linkId' | 'remoteId';

const lines = (kit: OplKit): Map<string, Line> => kit.table('lines');

/** From `<id | linkId | remoteId> <value>` to a line's id. */
const index = (kit: OplKit): Map<string, string> => kit.table('lineIndex');

export const activeProducts = (line: Line): Product[] => line.products.filter(({ status }) => status === 'active');

export const activeOf = (line: Line, kind: Kind): Product | undefined =>
  activeProducts(line).find((product) => product.kind === kind);

export const isOurs = (line: Line): boolean => line.owner === BUYER && activeOf(line, 'access') !== undefined;

export function findLine(kit: OplKit, by: 'id' | Identifier, value: string | undefined): Line | undefined {
  return value === undefined ? undefined : lines(kit).get(index(kit).get(`${by} ${value}`) ?? '');
}

export function openOrders(kit: OplKit, line: Line): OplOrder[] {
  return line.orderIds.flatMap((id) => kit.orders.get(id) ?? []).filter((order) => !order.final);
}

/** The buyer's line with that product on it, or else the newest that `suits`. */
export function chooseLine(
  kit: OplKit,
  productId: string | undefined,
  suits: (line: Line) => boolean,
): Line | undefined {
  const candidates = productId === undefined ? [...lines(kit).values()] : [findLine(kit, 'id', productId)];
  return candidates.findLast((line) => line !== undefined && isOurs(line) && suits(line));
}

export function newLine(kit: OplKit, owner: string, placeId: string, id = nextId()): Line {
  const line: Line = { id, owner, placeId, products: [], orderIds: [], lastEventAt: 0 };
  lines(kit).set(id, line);
  return line;
}

/** The characteristic that OPL fills in when the order did not. */
function assigned(kind: Kind): string | undefined {
  if (isHardware(kind)) return 'serialNumber';
  if (kind === 'access') return 'linkId';
  return kind === 'broadband' ? 'remoteId' : undefined;
}

type NewProduct = Pick<Product, 'kind' | 'offering' | 'specification' | 'characteristic'> & Partial<Product>;

export function install(kit: OplKit, line: Line, fields: NewProduct): Product {
  const id = fields.id ?? (fields.kind === 'access' ? line.id : nextId());
  const product: Product = { status: 'active', startDate: new Date().toISOString(), orderItems: [], ...fields, id };
  const name = assigned(product.kind);
  if (name) {
    const value = valueOf(product.characteristic, name) ?? (name === 'serialNumber' ? `SN${id}` : id);
    product.characteristic = withValue(product.characteristic, name, value);
    if (name !== 'serialNumber') index(kit).set(`${name} ${value}`, line.id);
  }
  line.products.push(product);
  index(kit).set(`id ${id}`, line.id);
  return product;
}

/** The product that this one relies on. */
export function parentOf(line: Line, { kind }: Product): Product | undefined {
  if (kind === 'access') return undefined;
  return activeOf(line, ['cpe', 'stb'].includes(kind) ? 'broadband' : 'access');
}
