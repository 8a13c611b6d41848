import type { Scenario } from '#adapter';
import type { JsonObject } from '#model';
import { newLine } from './examples.js';

const { relatedParty } = newLine;
const productOrderItem = newLine.productOrderItem.map(({ requestedTimeSlot, ...item }) => item);

function line(description: string, more: JsonObject = {}): JsonObject {
  return { description, requestedCompletionDate: '${day.14}', relatedParty, productOrderItem, ...more };
}

function onLine(description: string, requestedCompletionDate: string, item: JsonObject): JsonObject {
  return {
    description,
    requestedCompletionDate,
    relatedParty: relatedParty.filter(({ role }) => role === 'orderContact'),
    productOrderItem: [{ id: '1', ...item, product: { id: '${product.1}' } }],
  };
}

export const scenarios: Scenario[] = [
  {
    name: 'new-line',
    order: line('Trial: a new line'),
    steps: [{ expect: 'inProgress' }, { expect: 'completed' }, { providerState: 'closed' }, { lookUp: true }],
  },
  {
    name: 'change',
    line: 'new-line',
    order: onLine('Trial: another speed', '${day.21}', { action: 'modify', productOffering: { id: 'FTTH 1000000' } }),
    steps: [{ expect: 'completed' }, { providerState: 'closed' }],
  },
  {
    name: 'cancellation',
    order: line('Trial: a cancellation [sandbox:slow]'),
    steps: [{ expect: 'inProgress' }, { cancel: {} }, { expect: 'cancelled' }],
  },
  {
    name: 'question',
    order: line('Trial: a failed visit [sandbox:failed-visit]'),
    steps: [
      { question: 'appointment' },
      { change: { kind: 'reschedule', requestedCompletionDate: '${day.21}', note: [{ text: 'Bitte klingeln' }] } },
      { expect: 'completed' },
    ],
  },
  {
    name: 'rejection',
    order: line('Trial: a rejection [sandbox:reject]'),
    steps: [{ expect: 'rejected' }, { reason: '9001' }],
  },
  {
    name: 'refusal',
    order: line('Trial: an order that is refused at once [sandbox:refuse]'),
    steps: [{ expect: 'rejected' }, { reason: '24' }],
  },
  {
    name: 'qualified-address',
    order: line('Trial: a line by its qualification and home id', {
      productOrderItem: productOrderItem.map((item) => ({
        ...item,
        productOfferingQualificationItem: { id: '1', productOfferingQualificationId: 'Q-1' },
        product: { productCharacteristic: item.product.productCharacteristic },
      })),
    }),
    steps: [{ expect: 'completed' }],
  },
  {
    name: 'switch',
    order: line('Trial: a switch', {
      orderType: 'switch',
      providerOptions: {
        agreement: [{ agreementType: 'providerChangeAgreement', businessId: 'DEU.EXISP.V000000042' }],
      },
    }),
    steps: [{ expect: 'completed' }],
  },
  {
    name: 'termination',
    line: 'new-line',
    order: onLine('Trial: a termination', '${day.28}', { action: 'delete' }),
    steps: [{ expect: 'completed' }],
  },
];
