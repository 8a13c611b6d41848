import { DateTime } from 'luxon';
import { FIRST_ITEM, PLACE_IN_ITEM, type FormField } from '#adapter';
import type { Offering } from '#catalog';
import type { Provider } from '#providers';
import { orderFields } from './order-fields.js';
import { withValueAt } from './value-at.js';

export interface SampleOrders {
  /** The plain order, then one for each option and each choice. `variant` names that. */
  orders: { variant?: string; body: unknown }[];
  /** The required fields for which no value is known. With any, there are no orders. */
  unknown: string[];
}

const WEEKS_AHEAD = 6;

/** Orders for a new line on an offer, as a clerk would fill in its form with only what is required. */
export function sampleOrders(provider: Provider, offering: Offering): SampleOrders {
  const { country, timeZone } = provider.dialect;
  const day = DateTime.now().setZone(timeZone).plus({ weeks: WEEKS_AHEAD }).set({ weekday: 3 }).startOf('day');
  const fields = orderFields(provider, 'new', offering);
  const required = fields.filter((field) => field.required).map((field) => ({ field, value: sampleOf(field, day) }));
  const unknown = required.flatMap(({ field, value }) => (value === undefined ? field.label : []));
  if (unknown.length > 0) return { orders: [], unknown };

  const item = { id: '1', action: 'add', productOffering: { id: offering.offer.id } };
  const body = required.reduce(
    (filled, { field, value }) => withValueAt(filled, field.path, value),
    withValueAt(
      { provider: provider.id, productOrderItem: [item] },
      [...FIRST_ITEM, ...PLACE_IN_ITEM, 'country'],
      country,
    ),
  );
  const variants = fields
    .filter(({ section }) => section === 'Options')
    .flatMap(({ path, label, type, isOnByDefault, choices = [] }) =>
      (type === 'flag' ? [!isOnByDefault] : choices.map(({ value }) => value)).map((value) => ({
        variant: `"${label}" set to ${String(value)}`,
        body: withValueAt(body, path, value),
      })),
    );
  return { orders: [{ body }, ...variants], unknown };
}

function sampleOf({ type, sample, choices }: FormField, day: DateTime): unknown {
  if (type === 'flag') return true;
  if (type === 'date') return day.toISODate();
  if (type === 'slot')
    return { startDateTime: day.set({ hour: 8 }).toISO(), endDateTime: day.set({ hour: 12 }).toISO() };
  const value = sample ?? choices?.[0]?.value;
  return type === 'list' && value !== undefined ? [value] : value;
}
