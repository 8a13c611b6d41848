import type { Scenario } from '#adapter';
import type { JsonObject } from '#model';
import { change, newLine, speed } from './examples.js';

const { relatedParty, productOrderItem } = newLine;
const CANCEL = { cancel: { cancellationReason: 'Trial' } };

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
        ['${product.contract}', '${product.play}', '${product.main}'],
      ),
    },
    steps: [{ expect: 'completed' }],
  },
  {
    name: 'cancellation',
    order: line('Trial: a cancellation [sandbox:slow]'),
    steps: [{ expect: 'inProgress' }, CANCEL, { expect: 'cancelled' }],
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
