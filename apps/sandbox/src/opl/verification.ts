import { BUYER, isService, type Kind, SPEEDS } from './catalogue.js';
import { type AdditionalState, rejection } from './codes.js';
import { refusal } from './errors.js';
import { activeOf, activeProducts, findLine, isOurs, type Line, openOrders } from './lines.js';
import type { OplKit, OplOrder } from './order.js';
import { adds, kindOf, type Process } from './rules.js';
import { type ItemRequest, type OrderRequest, valueOf } from './schema.js';

const accessItem = (items: ItemRequest[]): ItemRequest | undefined => items.find((item) => adds(item, 'access'));

/** The installed line that a request is about. Refuses products that are not the buyer's to order against. */
export function lineOf(kit: OplKit, { orderItem }: OrderRequest, process: Process): Line | undefined {
  if (process === 'new line') return undefined;
  if (process === 'migration') {
    // Only another operator's line is judged, so that one example can be ordered again and again.
    const line = findLine(kit, 'linkId', valueOf(accessItem(orderItem)?.product.characteristic, 'linkId'));
    return line && line.owner !== BUYER && activeOf(line, 'access') ? line : undefined;
  }
  const ownLine = (id: string, kind?: Kind): Line => {
    const line = findLine(kit, 'id', id);
    const product = line && isOurs(line) ? activeProducts(line).find((each) => each.id === id) : undefined;
    if (!line || !product) throw refusal(-1, `The operator has no active product ${id}`);
    if (kind && kind !== product.kind) throw refusal(-1, `Product ${id} was ordered as ${product.offering}`);
    return line;
  };
  const [line, another] = new Set(
    orderItem.flatMap((item) => [
      ...(item.product.id ? [ownLine(item.product.id, kindOf(item))] : []),
      ...(item.product.productRelationship ?? []).map(({ product }) => ownLine(product.id)),
    ]),
  );
  if (!line) throw refusal(23, 'product.productRelationship must name the installed product that the order extends');
  if (another) throw refusal(-1, 'One order can concern only one line');
  return line;
}

/** False once the line has gone, or a product that the order names. */
export function stillInstalled({ data }: OplOrder, line: Line): boolean {
  const active = activeProducts(line).map(({ id }) => id);
  return (
    active.length > 0 && data.resource.orderItem.every(({ product }) => !product.id || active.includes(product.id))
  );
}

function collide(one: OplOrder, other: OplOrder): boolean {
  if ([one, other].some(({ data }) => ['termination', 'migration'].includes(data.process))) return true;
  const named = other.data.resource.orderItem.map(({ product }) => product.id);
  return one.data.resource.orderItem.some(({ product }) => product.id && named.includes(product.id));
}

function verifyOnLine(kit: OplKit, order: OplOrder, line: Line): AdditionalState | undefined {
  const { process, resource } = order.data;
  const orders = openOrders(kit, line);
  const earlier = orders.slice(0, orders.indexOf(order));
  if (line.quirk === 'busy' || earlier.some((other) => collide(order, other))) return rejection('1009');
  if (!stillInstalled(order, line)) return rejection('1016', 'Produkt nie jest już aktywny');
  if (process === 'migration' && accessItem(resource.orderItem)?.product.place?.id !== line.placeId) {
    return rejection('1013');
  }
  const left = activeProducts(line).filter(
    ({ id, kind }) => isService(kind) && !resource.orderItem.some(({ product }) => product.id === id),
  );
  return process === 'termination' && left.length > 0
    ? rejection('1016', `Rezygnacja pomija usługi: ${left.map(({ id }) => id).join(', ')}`)
    : undefined;
}

/** Step 2 of every process: the NWF code that the order earns, if any. */
export function verify(kit: OplKit, order: OplOrder): AdditionalState | undefined {
  const { process, resource, lineId } = order.data;
  const line = findLine(kit, 'id', lineId);
  const fault = line && verifyOnLine(kit, order, line);
  if (fault || process === 'termination') return fault;

  const items = resource.orderItem.filter((item) => item.action !== 'delete');
  const deleted = resource.orderItem.filter((item) => item.action === 'delete').map(({ product }) => product.id);
  const kept = line && process !== 'migration' ? activeProducts(line).filter(({ id }) => !deleted.includes(id)) : [];
  const cpes = [...kept.filter(({ kind }) => kind === 'cpe'), ...items.filter((item) => adds(item, 'cpe'))].length;
  if (cpes > 1) return rejection('1007');
  if (cpes === 0 && items.some((item) => adds(item, 'stb'))) return rejection('1008');
  const speeds = items.flatMap((item) => valueOf(item.product.characteristic, 'serviceOption') ?? []);
  return speeds.every((speed) => SPEEDS.includes(speed)) ? undefined : rejection('1011');
}
