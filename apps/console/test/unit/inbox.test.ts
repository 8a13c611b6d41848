import { expect, it } from 'vitest';
import { attentionKindOf } from '../../src/features/inbox/attention-kinds.js';

it('offers to give up an order that does not get through, but not one that only cannot be read', () => {
  const offered = (order: object) =>
    attentionKindOf({ attention: { kind: 'requestFailing' }, order } as any)?.resolutions;
  expect([offered({}), offered({ providerOrderId: '7' })]).toEqual([['resend', 'abandon'], undefined]);
});
