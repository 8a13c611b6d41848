import type { Catalog, Offering } from '#catalog';
import { isOneOff } from '#inventory';
import { same } from '#model';
import type { Provider } from '#providers';
import { ADDRESS_COLUMNS, CUSTOMER_COLUMNS, PART, REQUIRED_COLUMNS, valueColumns } from './columns.js';

/** The columns of the parts whose ids an order on a line may need, unless the provider can be asked for them. */
export function neededPartColumns({ dialect: { lines }, adapter }: Provider, offerings: readonly Offering[]): string[] {
  if (lines.findsPartsByOffering ?? adapter.inventory) return [];
  const columns = offerings.flatMap(({ build }) =>
    build.items.slice(1).flatMap((item) => {
      if (isOneOff(item, lines)) return [];
      const differs = offerings.some((other) => !other.build.items.some((each) => same(each, item)));
      return lines.terminate === 'all' || differs || item.when !== undefined ? PART + item.id : [];
    }),
  );
  return [...new Set(columns)];
}

/** A CSV header with the columns that this provider's lines can have. Its byte-order mark makes Excel keep it in UTF-8. */
export function templateFor(provider: Provider, catalog: Catalog): string {
  const offerings = catalog.offeringsAt(provider);
  const columns = [
    REQUIRED_COLUMNS,
    CUSTOMER_COLUMNS,
    ADDRESS_COLUMNS,
    valueColumns(offerings),
    neededPartColumns(provider, offerings),
  ];
  const quoted = columns.flat().map((name) => (/^\w[\w.-]*$/.test(name) ? name : `" ${name.replaceAll('"', '""')}"`));
  return `\ufeff${quoted.join(';')}\r\n`;
}
