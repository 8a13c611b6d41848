import { numeric, object, objects, readRef, text } from '#adapter';
import { isObject, unlessBlank, unlessEmpty, type JsonObject, type Price, type Ref, type Term } from '#model';

// TMF622's small values, which the order, its items and their products have in the same form.

/** A reference that has one more text of its own, such as a specification's version. */
export function readRefWith<Name extends string>(
  name: Name,
  value: unknown,
): (Ref & Partial<Record<Name, string>>) | undefined {
  const ref = readRef(value);
  return ref && Object.assign(ref, { [name]: text(object(value)[name]) } as Partial<Record<Name, string>>);
}

export function readRefs(value: unknown): Ref[] | undefined {
  return readEach(value, readRef);
}

/** The entries of a list that can be read. An empty list says nothing, so it gives nothing. */
export function readEach<T>(value: unknown, read: (entry: JsonObject) => T | undefined): T[] | undefined {
  if (value === undefined) return undefined;
  return unlessEmpty(
    objects(value)
      .map((entry) => read(entry))
      .filter((entry) => entry !== undefined),
  );
}

export function readPrice(entry: JsonObject): Price | undefined {
  const { taxRate, dutyFreeAmount, taxIncludedAmount } = object(entry.price);
  return unlessBlank({
    name: text(entry.name),
    description: text(entry.description),
    priceType: text(entry.priceType),
    recurringChargePeriod: text(entry.recurringChargePeriod),
    unitOfMeasure: text(entry.unitOfMeasure),
    price: unlessBlank({
      taxRate: numeric(taxRate),
      dutyFreeAmount: readMoney(object(dutyFreeAmount)),
      taxIncludedAmount: readMoney(object(taxIncludedAmount)),
    }),
  });
}

function readMoney({ unit, value }: JsonObject): { unit?: string; value?: number } | undefined {
  return unlessBlank({ unit: text(unit), value: numeric(value) });
}

export function readTerm(term: JsonObject): Term {
  const duration = durationOf(term.duration ?? term['@duration']);
  return { name: text(term.name ?? term['@name']), description: text(term.description), duration };
}

/** The document's table has a count of months. Its sample has a quantity. */
export function durationOf(said: unknown): Term['duration'] {
  const duration = isObject(said) ? said : { amount: said };
  const amount = numeric(duration.amount);
  return amount === undefined ? undefined : { amount, units: text(duration.units) ?? 'month' };
}
