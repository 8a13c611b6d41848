import { expect, it } from 'vitest';
import { mergeCharacteristics } from '#model';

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
