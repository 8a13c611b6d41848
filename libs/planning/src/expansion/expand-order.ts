import { buildFor, type Catalog } from '#catalog';
import type { NamedLine } from '#inventory';
import type { OrderContent } from '#model';
import type { Provider } from '#providers';
import type { Expansion } from './expansion.js';
import { unusedFieldWarnings } from './inherited-fields.js';
import type { Line } from './line.js';
import { actOnLine } from './live-line.js';
import { addLine } from './new-line.js';
import { OrderBuilder } from './order-builder.js';

/**
 * `lines` holds the installed lines that the items act on, keyed by `<provider id> <item id>`. `known` has every product
 * that the order names.
 */
export function expandOrder(
  content: OrderContent,
  provider: Provider,
  catalog: Catalog,
  lines: ReadonlyMap<string, Line> = new Map(),
  known: readonly NamedLine[] = [],
): Expansion {
  const order = new OrderBuilder(content);
  content.productOrderItem.forEach((given, index) => {
    const path = `/productOrderItem/${index}`;
    const offer = catalog.find(given.productOffering?.id);
    const build = offer && buildFor(offer, provider);
    const line = lines.get(`${provider.id} ${given.id}`);
    if (line ?? build) order.warnings.push(...unusedFieldWarnings(given, path));
    if (line) actOnLine(order, { given, path, line, provider }, catalog);
    else if (!offer || !build) order.add(given.id, [{ item: given, from: { '': path } }]);
    else if (given.action === 'add')
      addLine(
        order,
        given,
        path,
        { offer, build },
        known.find((each) => each.provider === provider.id && each.name === given.product?.id)?.product,
      );
    else
      order.faults.push({
        path: `${path}/action`,
        code: 'notAllowed',
        params: { allowed: ['add', 'modify', 'delete'] },
        message: 'An offer takes add, modify or delete.',
      });
  });
  return order.finish();
}
