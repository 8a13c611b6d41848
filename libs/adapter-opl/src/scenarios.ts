import type { Scenario } from '#adapter';
import type { JsonObject } from '#model';
import { assistance, newLine, speedChange, termination } from './examples.js';

const { relatedParty, productOrderItem, providerOptions } = newLine;

function line(description: string, more: JsonObject = {}): JsonObject {
  return {
    description,
    requestedCompletionDate: '${day.14}',
    relatedParty,
    productOrderItem,
    providerOptions,
    ...more,
  };
}

export const scenarios: Scenario[] = [
  { name: 'new-line', order: line('Trial: a new line'), steps: [{ expect: 'inProgress' }, { expect: 'completed' }] },
  {
    name: 'change',
    line: 'new-line',
    order: {
      description: 'Trial: another speed',
      requestedCompletionDate: '${day.21}',
      relatedParty,
      productOrderItem: speedChange('${product.data}'),
    },
    steps: [{ expect: 'completed' }],
  },
  {
    name: 'assistance',
    line: 'new-line',
    order: {
      description: 'Trial: a visit',
      orderType: 'assist',
      relatedParty,
      productOrderItem: assistance('${product.data}'),
    },
    steps: [{ expect: 'completed' }],
  },
  {
    name: 'cancellation',
    order: line('Trial: a cancellation [sandbox:slow]'),
    steps: [{ expect: 'inProgress' }, { cancel: { cancellationReason: 'Trial' } }, { expect: 'cancelled' }],
  },
  {
    name: 'question',
    order: line('Trial: a cost estimate [sandbox:cost-estimate]'),
    steps: [{ question: 'costEstimate' }, { change: { kind: 'accept' } }, { expect: 'completed' }],
  },
  {
    name: 'failed-visit',
    order: line('Trial: a failed visit [sandbox:failed-visit]'),
    steps: [
      { question: 'appointment' },
      { change: { kind: 'reschedule', appointment: { id: '55505678' } } },
      { expect: 'completed' },
    ],
  },
  {
    name: 'proposed-date',
    order: line('Trial: a proposed date [sandbox:proposed-date]'),
    steps: [{ question: 'appointment' }, { change: { kind: 'accept' } }, { expect: 'completed' }],
  },
  {
    name: 'missing-information',
    order: line('Trial: missing information [sandbox:missing-information]'),
    steps: [
      { question: 'information' },
      { change: { kind: 'addInformation', providerOptions: { documents: ['8800456'] } } },
      { expect: 'completed' },
    ],
  },
  {
    name: 'rejection',
    order: line('Trial: a rejection [sandbox:reject]'),
    steps: [{ expect: 'rejected' }, { reason: '1011' }],
  },
  {
    name: 'switch',
    order: line('Trial: a switch, with no visit', {
      relatedParty: [...relatedParty, { role: 'donor', id: '77' }],
      productOrderItem: productOrderItem.map(({ appointment, ...item }) => item),
    }),
    steps: [{ expect: 'completed' }],
  },
  {
    name: 'termination',
    line: 'new-line',
    order: {
      description: 'Trial: a termination',
      requestedCompletionDate: '${day.28}',
      relatedParty,
      productOrderItem: termination('${product.line}', '${product.data}'),
    },
    steps: [{ expect: 'completed' }],
  },
];
