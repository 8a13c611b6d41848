import { readEach, readRef, type WireObject } from '#adapter';
import { unlessBlank, unlessEmpty, type Price, type Ref, type Term } from '#model';

// Readers for the small TMF622 value types that orders, items and products share. An empty list carries no information,
// so the list readers return undefined for it.

/** Reads a reference and one extra text attribute, `name`, such as a specification's version. */
export function readRefWith<Name extends string>(
  name: Name,
  wire: WireObject,
): (Ref & Partial<Record<Name, string>>) | undefined {
  const ref = readRef(wire);
  return ref && Object.assign(ref, { [name]: wire.text(name) } as Partial<Record<Name, string>>);
}

export function readRefs(holder: WireObject, name: string): Ref[] | undefined {
  return unlessEmpty(readEach(holder.list(name), readRef));
}

export function readPrices(holder: WireObject, name: string): Price[] | undefined {
  return unlessEmpty(holder.list(name).flatMap((entry) => readPrice(entry) ?? []));
}

function readPrice(entry: WireObject): Price | undefined {
  const price = entry.object('price');
  return unlessBlank({
    name: entry.text('name'),
    description: entry.text('description'),
    priceType: entry.text('priceType'),
    recurringChargePeriod: entry.text('recurringChargePeriod'),
    unitOfMeasure: entry.text('unitOfMeasure'),
    price: unlessBlank({
      taxRate: price.number('taxRate'),
      dutyFreeAmount: readMoney(price.object('dutyFreeAmount')),
      taxIncludedAmount: readMoney(price.object('taxIncludedAmount')),
    }),
  });
}

function readMoney(money: WireObject): { unit?: string; value?: number } | undefined {
  return unlessBlank({ unit: money.text('unit'), value: money.number('value') });
}

export function readTerms(holder: WireObject, name: string): Term[] | undefined {
  return unlessEmpty(
    holder.list(name).map((term) => ({
      name: term.text(term.spelling('name', '@name')),
      description: term.text('description'),
      duration: readDuration(term),
    })),
  );
}

/** United Way documents the duration as a number of months, but its sample has a quantity. Both are read. */
function readDuration(term: WireObject): Term['duration'] {
  const name = term.spelling('duration', '@duration');
  const quantity = term.object(name);
  const amount = term.number(name) ?? quantity.number('amount');
  return amount === undefined ? undefined : { amount, units: quantity.text('units') ?? 'month' };
}
