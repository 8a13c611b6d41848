import { isObject, same } from '../common/json.js';
import type { Characteristic } from '../order/content.js';
import { later, valuesOf, type StampedMap } from './stamped-values.js';

/**
 * Returns a function that finds the same characteristic in `list`. It goes by id first, because a provider may spell
 * one name in two ways, and then by name.
 */
export function counterpartIn(
  list: readonly Characteristic[] = [],
): (wanted: Pick<Characteristic, 'id' | 'name'>) => Characteristic | undefined {
  const byName = new Map(list.map((characteristic) => [characteristic.name, characteristic]));
  const byId = new Map(list.map((characteristic) => [characteristic.id, characteristic]));
  return ({ id, name }) => {
    const named = byName.get(name);
    return id === undefined || named?.id === id ? named : (byId.get(id) ?? named);
  };
}

/**
 * Characteristics are stored by name, so one id that came under two spellings is stored twice. The later one is kept.
 */
export function latestCharacteristics(map: StampedMap<Characteristic>): Characteristic[] {
  const byId = new Map<string | undefined, StampedMap<Characteristic>[number]>();
  for (const entry of map) byId.set(entry.value.id, later(byId.get(entry.value.id), entry));
  return valuesOf(map.filter((entry) => entry.value.id === undefined || byId.get(entry.value.id) === entry));
}

/** Newer values replace those of their counterparts; the rest are added. */
export function mergeCharacteristics(
  held: readonly Characteristic[] = [],
  newer: readonly Characteristic[] = [],
): Characteristic[] {
  const [inHeld, inNewer] = [counterpartIn(held), counterpartIn(newer)];
  return [
    ...held.map((old) => {
      const changed = inNewer(old);
      // A number that comes back as text has not changed.
      const isEcho = typeof changed?.value === 'string' && !isObject(old.value) && sameValue(old.value, changed.value);
      return changed && !isEcho ? { ...old, value: changed.value } : old;
    }),
    ...newer.filter((changed) => !inHeld(changed)),
  ];
}

/**
 * Compares loosely, because providers send a choice back with more attributes than its id, and a number back as text.
 */
export function sameValue(wanted: unknown, held: unknown): boolean {
  const essence = (value: unknown): unknown =>
    isObject(value)
      ? (value.id ?? value)
      : typeof value === 'number' || typeof value === 'boolean'
        ? String(value)
        : value;
  return same(essence(wanted), essence(held));
}
