import { expect, it } from 'vitest';
import { audit } from '../src/audit.js';

const order = (state: string, submission = 'confirmed') => ({
  id: 'A',
  state,
  orderDate: new Date(0).toISOString(),
  providerOrder: { id: 'P', submission },
});
const copy = (state: string, more = {}) => ({ id: 'P', reference: 'A', state, tasks: [], ...more });
const task = (state: string) => ({ state, productOrder: { id: 'A' } });
const item = (kind: string) => ({ kind, orderId: 'A' });

it.each<[string, string | undefined, any]>([
  ['agrees with its provider', undefined, { orders: [order('completed')], ledger: [copy('closed')] }],
  [
    'arrived before its start date',
    'early',
    {
      orders: [{ ...order('completed'), requestedStartDate: new Date(9000).toISOString() }],
      ledger: [copy('completed', { receivedAt: 3000 })],
    },
  ],
  [
    'arrived although the one that it depends on failed',
    'early',
    {
      orders: [{ ...order('completed'), productOrderRelationship: [{ id: 'B' }] }],
      ledger: [copy('failed', { reference: 'B', receivedAt: 1 }), copy('completed', { receivedAt: 3000 })],
    },
  ],
  ['has vanished', 'lost', { orders: [] }],
  ['is confirmed but not there', 'lost', { orders: [order('completed')] }],
  ['is there twice', 'duplicated', { orders: [order('completed')], ledger: [copy('completed'), copy('completed')] }],
  [
    'was cancelled twice',
    'duplicated',
    { orders: [order('cancelled')], tasks: [task('done')], ledger: [copy('cancelled', { tasks: [{}, {}] })] },
  ],
  [
    'ended otherwise, even with attention',
    'wrong',
    { orders: [order('completed')], ledger: [copy('failed')], attention: [item('stateConflict')] },
  ],
  [
    'was withdrawn but is there',
    'wrong',
    { orders: [order('cancelled', 'withdrawn')], tasks: [task('done')], ledger: [copy('completed')] },
  ],
  [
    'completed although its cancellation is done',
    'wrong',
    { orders: [order('completed')], tasks: [task('done')], ledger: [copy('completed')] },
  ],
  [
    'is unknown with an item of another kind',
    'stuck',
    { orders: [order('acknowledged', 'unknown')], attention: [item('orderOverdue')] },
  ],
  [
    'is unknown, and says so',
    'needsPerson',
    { orders: [order('acknowledged', 'unknown')], attention: [item('unknownOutcome')] },
  ],
  ['missed its completion in silence', 'stuck', { orders: [order('inProgress')], ledger: [copy('completed')] }],
  [
    'is always turned away, and says so',
    'named',
    { bad: ['A'], orders: [order('acknowledged', 'queued')], attention: [item('requestFailing')] },
  ],
  ['is always turned away in silence', 'stuck', { bad: ['A'], orders: [order('acknowledged', 'queued')] }],
  [
    'passed bad ones',
    undefined,
    { probes: ['A'], orders: [order('completed')], ledger: [copy('completed', { receivedAt: 3000 })] },
  ],
  [
    'waited behind bad ones',
    'delayed',
    { probes: ['A'], orders: [order('completed')], ledger: [copy('completed', { receivedAt: 30_000 })] },
  ],
])('an order that %s is %s', (_, finding, evidence) => {
  const findings = audit({ accepted: ['A'], bad: [], probes: [], tasks: [], attention: [], ledger: [], ...evidence });
  expect(Object.entries(findings).flatMap(([name, ids]) => (ids.length > 0 ? [name] : []))).toEqual(
    finding ? [finding] : [],
  );
});
