import { characteristicsWithValues, object, objects, text, word, type WireObject } from '#adapter';
import type { JsonObject } from '#model';
import { isRtnCode } from './codes.js';
import { operatorId } from './read-product.js';

// Helpers that each extract one fact from OPL's copy of an order. The order readers and the questions share them.

/** The order characteristics that OPL sets. */
export const REPORTED_CHARACTERISTICS = ['costEstimation', 'appointmentImpossible'];

/** The order characteristics that the ordering operator sets and OPL may later change. The misspelling is OPL's. */
export const ORDERED_CHARACTERISTICS = [
  'nmoOption',
  'fiberAdditionaChargeAcceptance',
  'additionalCategory',
  'deactivationType',
];

/** Whether another operator is taking over one of our lines. An unknown `externalId` alone would not prove that. */
export function weAreDonor(order: JsonObject, buyerId: string): boolean {
  return operatorId(order, 'donor') === buyerId && operatorId(order, 'owner') !== buyerId;
}

export function additionalState(order: JsonObject): { type?: string; code?: string; description?: string } {
  const state = objects(order.additionalState)[0] ?? {};
  return { type: word(state['@type']), code: text(state.code), description: text(state.description) };
}

/** Whether the order has an RTN code, OPL's mark of a failed visit. The code may be left over from an earlier visit. */
export function hasRtn(order: JsonObject): boolean {
  const { type, code } = additionalState(order);
  return type === 'rtn' || isRtnCode(code);
}

/** Reads the order characteristics with these names. Other names, and repeats of a name, go to `unmapped`. */
export function readCharacteristics(order: WireObject, names: readonly string[]): Record<string, string | undefined> {
  const entries = characteristicsWithValues(order.list('productOrderCharacteristic'));
  const read = (name: string): string | undefined => {
    const entry = entries.find(({ raw }) => word(raw.name) === word(name));
    entry?.use('name');
    return entry?.text('value');
  };
  return Object.fromEntries(names.map((name) => [name, read(name)]));
}

function orderCharacteristic(order: JsonObject, name: string): string | undefined {
  return text(objects(order.productOrderCharacteristic).find((entry) => word(entry.name) === word(name))?.value);
}

export function estimate(order: JsonObject): string | undefined {
  return orderCharacteristic(order, 'costEstimation');
}

export function appointments(order: JsonObject): string[] {
  return [...new Set(objects(order.orderItem).flatMap((item) => text(object(item.appointment).id) ?? []))];
}
