import { getting, listing, type Lookup } from '#adapter';
import type { Report } from '#model';

export function lookup(readOrder: (body: unknown) => Report | undefined): Lookup {
  return {
    filterIsDocumented: true,
    orderById: (id) => getting(`/productOrder/${encodeURIComponent(id)}`, readOrder),
    ordersByReference: (reference) =>
      listing(`/productOrder?externalIdentifier.id=${encodeURIComponent(reference)}`, readOrder),
  };
}
