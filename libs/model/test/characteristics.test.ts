import { expect, it } from 'vitest';
import { latestCharacteristics, mergeCharacteristics } from '#model';

it('takes a characteristic with a known id and another name for the same one', () => {
  expect(
    mergeCharacteristics([{ id: 'F1', name: 'Débit', value: 300 }], [{ id: 'F1', name: 'Debit max', value: 800 }]),
  ).toEqual([{ id: 'F1', name: 'Débit', value: 800 }]);
});

it('goes by name where an id is missing, and adds what is new', () => {
  const held = [
    { name: 'speed', value: 300 },
    { name: 'vlan', value: 7 },
  ];
  const newer = [
    { id: '9', name: 'speed', value: 800 },
    { name: 'lineId', value: 'L-1' },
  ];
  expect(mergeCharacteristics(held, newer)).toEqual([
    { name: 'speed', value: 800 },
    { name: 'vlan', value: 7 },
    { name: 'lineId', value: 'L-1' },
  ]);
});

it('keeps the later value of a characteristic that was spelt in two ways', () => {
  const said = (key: string, value: number, at: number, id?: string) => ({ key, at, value: { id, name: key, value } });
  const map = [said('Debit max', 800, 2, 'F1'), said('Débit', 300, 1, 'F1'), said('a', 1, 1), said('b', 2, 2)];
  expect(latestCharacteristics(map).map(({ value }) => value)).toEqual([800, 1, 2]);
});
