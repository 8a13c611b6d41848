import type { Scenario } from '#adapter';
import type { JsonObject } from '#model';
import { change, newLine, repairTime, speed } from './examples.js';

const { relatedParty, productOrderItem } = newLine;
const CANCEL = { cancel: { cancellationReason: 'Trial' } };

const PATH_TO_ACCESS = ['${product.contract}', '${product.play}', '${product.main}'];

const APPOINTMENT = { id: 'ACQ-FTTH-001-002-ERDV', href: '/appointment/ACQ-FTTH-001-002-ERDV' };
const STREET = {
  city: 'Bordeaux',
  postcode: '33000',
  streetName: 'des Exemples',
  streetNr: '12',
  streetNrSuffix: 'bis',
};

/** A new line with what is optional: an appointment, a contact's name and a street. */
const FULL_LINE = {
  description: 'Trial: a new line with a visit',
  relatedParty: relatedParty.map((party) => ({ ...party, name: 'Camille Exemple' })),
  productOrderItem: productOrderItem.map((item) => {
    const place = item.product?.place?.map((site) => ({ ...site, ...STREET }));
    if (place) return { ...item, product: { place } };
    return item.id === 'access' ? { ...item, appointment: APPOINTMENT } : item;
  }),
};

function line(description: string): JsonObject {
  return { description, relatedParty, productOrderItem };
}

export const scenarios: Scenario[] = [
  {
    name: 'new-line',
    order: line('Trial: a new line'),
    steps: [{ expect: 'inProgress' }, { expect: 'completed' }, { lookUp: true }],
  },
  {
    name: 'change',
    line: 'new-line',
    order: {
      description: 'Trial: another speed',
      ...change(
        'speedCosModification',
        {
          action: 'modify',
          productOffering: { id: 'O40140084001' },
          product: { id: '${product.access}', productCharacteristic: [speed] },
        },
        PATH_TO_ACCESS,
      ),
    },
    steps: [{ expect: 'completed' }],
  },
  {
    name: 'option',
    line: 'new-line',
    order: {
      description: 'Trial: a guaranteed repair time',
      ...change(
        'gtrModification',
        { action: 'add', productOffering: { id: 'O40140084002' }, product: { productCharacteristic: [repairTime] } },
        PATH_TO_ACCESS,
      ),
    },
    steps: [{ expect: 'completed' }],
  },
  { name: 'visit', order: FULL_LINE, steps: [{ expect: 'completed' }] },
  {
    name: 'cancellation',
    order: line('Trial: a cancellation [sandbox:slow]'),
    steps: [{ expect: 'inProgress' }, CANCEL, { expect: 'cancelled' }],
  },
  {
    name: 'late-cancellation',
    order: line('Trial: a cancellation that comes too late [sandbox:cancel-race]'),
    steps: [{ expect: 'inProgress' }, { cancelRefused: CANCEL.cancel }, { expect: 'completed' }],
  },
  {
    name: 'question',
    order: line('Trial: a failed visit [sandbox:failed-visit]'),
    // The API takes no answer, so the order is cancelled.
    steps: [{ question: 'appointment' }, CANCEL, { expect: 'cancelled' }],
  },
  {
    name: 'rejection',
    order: line('Trial: a rejection [sandbox:reject]'),
    steps: [{ expect: 'rejected' }, { reason: 'ELI_0002_A' }],
  },
  {
    name: 'termination',
    line: 'new-line',
    order: {
      description: 'Trial: a termination',
      relatedParty,
      productOrderItem: [
        {
          id: '1',
          action: 'delete',
          productOffering: { id: 'GOC40140084001' },
          product: { id: '${product.contract}' },
        },
      ],
    },
    steps: [{ expect: 'completed' }],
  },
];
