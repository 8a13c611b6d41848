import { describe, expect, it } from 'vitest';
import { DIALECTS } from '../src/adapters.js';
import { adjustmentsFile } from './support/adjustments.js';
import { newLine } from './support/lines.js';
import { API, eventually, ownHarness, type Harness } from './support/harness.js';

// For each assumption that traffic can show: a simulator breaks it, the gateway sees that, and the remedy mends it.

/** Does what brings the assumption into play. With the remedy applied, `isMended`, it also waits for the good end. */
type Play = (gateway: Harness, provider: string, isMended: boolean) => Promise<unknown>;

interface Case {
  play: Play;
  /** The remedy, if it is a setting. */
  env?: (gateway: Harness) => Record<string, string>;
  /** How it stands after the remedy, unless that is `confirmed`. A remedy in the CRM leaves it `contradicted`. */
  after?: 'unseen' | 'contradicted';
  /** The contradiction comes in a message that is about no order. */
  hasNoOrder?: true;
}

const place = (
  gateway: Harness,
  provider: string,
  story: string,
  edit: (order: any, isMended: boolean) => unknown,
  isMended: boolean,
) => {
  const order = gateway.example(provider, ...story.split(' ').filter(Boolean));
  edit(order, isMended);
  return gateway.place(order);
};

/** Places a new line, which with the remedy ends as `wanted`. */
const line =
  (
    edit: (order: any, isMended: boolean) => unknown = () => undefined,
    story = '',
    wanted: string | object = 'completed',
  ): Play =>
  async (gateway, provider, isMended) => {
    const order = await place(gateway, provider, story, edit, isMended);
    if (isMended) await gateway.until(order, wanted);
  };

const story = (tags: string, wanted: string | object) => line(undefined, tags, wanted);

/** Answers the story's question, as the mended order asks it. */
const answered =
  (tags: string, summary: string, asked: object = {}): Play =>
  async (gateway, provider, isMended) => {
    const order = await gateway.play(provider, tags, { state: 'pending', requiredAction: [isMended ? asked : {}] });
    await gateway.answer(order, summary);
    if (isMended) await gateway.until(order, 'completed');
  };

const cancelled =
  (tags = 'slow', wanted = 'done'): Play =>
  async (gateway, provider, isMended) => {
    const order = await gateway.play(provider, tags, 'inProgress');
    const task = await gateway.cancel(order.id);
    if (!isMended) return;
    await gateway.until(task, wanted);
    if (wanted !== 'done') await gateway.call('POST', `/sandbox/orders/${order.id}/advance`);
    await gateway.until(order, wanted === 'done' ? 'cancelled' : 'completed');
  };

/** A customer leaves. With the remedy, `then` is given the provider's order. */
const leaving =
  (then: (gateway: Harness, order: any) => Promise<unknown>, tags = ''): Play =>
  async (gateway, provider, isMended) => {
    const { productOrderItem } = await gateway.play(provider, tags, 'completed');
    const productId = productOrderItem[0].product.id;
    if (isMended) return then(gateway, await gateway.leave(provider, productId));
    await gateway.quiet(provider);
    return gateway.simulator(provider).leave!(productId);
  };

const letGo = (asked: object) =>
  leaving(async (gateway, order) => {
    await gateway.until(order, { state: 'pending', requiredAction: [{ kind: 'providerChange', ...asked }] });
    await gateway.change(order.id, 'accept');
    await gateway.until(order, 'completed');
  });

const lookedUp: Play = async (gateway, provider, isMended) => {
  const { id } = await gateway.play(provider, '', 'completed');
  await eventually(async () =>
    expect((await gateway.call('POST', `/gateway/v1/orders/${id}/lookup`)).body.result).toBe(
      isMended ? 'found' : 'notFound',
    ),
  );
};

const firstProduct = (order: any) => order.productOrderItem[0].product;

const CASES: Record<string, Record<string, Case>> = {
  opl: {
    'one-credential': { play: line() },
    'patch-url': {
      play: answered('cost-estimate', 'accept a cost estimate'),
      env: ({ env }) => ({ OPL_PATCH_URL: env.OPL_BASE_URL!.replace('productOrdering', 'productOrder') }),
    },
    'search-filters': {
      hasNoOrder: true,
      async play(gateway, provider, isMended) {
        const { productOrderItem } = await gateway.play(provider, '', 'completed');
        const remoteId = productOrderItem[1].product.productCharacteristic.find(({ name }: any) => name === 'remoteId');
        const found = await gateway.call(
          'GET',
          `/gateway/v1/providers/opl/products?remoteId=${remoteId.value}&customerConsent=true`,
        );
        if (isMended) expect(found.body).toMatchObject([{ id: productOrderItem[1].product.id }]);
      },
    },
    'migration-category': { play: line((order) => order.relatedParty.push({ role: 'donor', id: '77' })) },
    'phone-attribute': { play: line() },
    'appointment-optional': {
      play: line(
        (order, isMended) => isMended || order.productOrderItem.forEach((item: any) => delete item.appointment),
      ),
      after: 'contradicted',
    },
    'known-states': { play: line() },
    'etag-in-412': {
      after: 'contradicted',
      async play(gateway, provider, isMended) {
        const order = await gateway.play(provider, 'cost-estimate', { requiredAction: [{}] });
        if (!isMended) return gateway.change(order.id, 'accept');
        // The answer is given by other means, which here is a PATCH by hand with the simulator's own ETag.
        gateway.simulator(provider).deviate([]);
        const { OPL_BASE_URL, OPL_USERNAME, OPL_PASSWORD } = gateway.env;
        const patch = (etag: string) =>
          fetch(`${OPL_BASE_URL}/productOrder/${order.providerOrder.id}`, {
            method: 'PATCH',
            headers: {
              Authorization: `Basic ${btoa(`${OPL_USERNAME}:${OPL_PASSWORD}`)}`,
              'Content-Type': 'application/merge-patch+json',
              'If-Match': etag,
            },
            body: '{ "state": "inprogress" }',
          });
        await patch((await patch('none')).headers.get('etag')!);
        return gateway.until(order, 'completed');
      },
    },
    'order-in-412': { play: answered('cost-estimate', 'accept a cost estimate') },
    'whole-items-in-patch': { play: answered('failed-visit', 'book a new visit') },
    'estimate-amount': { play: answered('cost-estimate', 'accept a cost estimate', { value: '1450.00' }) },
    'proposed-date': {
      play: answered('proposed-date', 'accept a cost estimate', {
        kind: 'appointment',
        value: '2027-03-22T09:00:00.000Z',
      }),
    },
    'item-in-resource-path': {
      play: answered('missing-information', 'send what is missing', { fields: [{ itemId: 'line' }] }),
      after: 'unseen',
    },
    'cancel-refers-to-order': { play: cancelled() },
    'donor-role': { play: leaving((gateway, order) => gateway.until(order, 'completed')), hasNoOrder: true },
    'donor-may-cancel': {
      after: 'contradicted',
      async play(gateway, provider, isMended) {
        const delivered = await gateway.play(provider, 'slow-leaving', 'completed');
        const order = await gateway.leave(provider, firstProduct(delivered).id);
        await gateway.cancel(order.id, isMended ? { providerOptions: { cancelReasonCode: '3005' } } : {});
        if (isMended) await gateway.until(order, 'cancelled');
      },
    },
  },

  'united-way': {
    'event-envelope': { play: line() },
    'known-states': { play: line() },
    'error-note-code': { play: story('reject', { state: 'rejected', stateReason: [{ code: 'ELI_0002_A' }] }) },
    'error-reasons': {
      play: story('visit-to-rebook', { requiredAction: [{ kind: 'appointment' }] }),
    },
    'item-term': {
      async play(gateway, _provider, isMended) {
        const body = newLine(gateway, 'France');
        firstProduct(body).productCharacteristic = [{ name: 'fastRepair', value: true }];
        const order = await gateway.until(await gateway.place(body), 'completed');
        expect(JSON.stringify(order.productOrderItem).includes('"itemTerm"')).toBe(isMended);
      },
    },
    'product-ids': {
      play: story('', {
        state: 'completed',
        productOrderItem: expect.arrayContaining([
          expect.objectContaining({ id: 'contract', product: expect.objectContaining({ id: expect.any(String) }) }),
        ]),
      }),
    },
    'list-shows-reference': { play: lookedUp },
    'expired-token-code': {
      async play(gateway, provider, isMended) {
        gateway.simulator(provider).setFaults({ expireTokens: 1, times: 1 });
        await line()(gateway, provider, isMended);
      },
    },
    'cancellation-states': { play: cancelled('cancel-refused', 'terminatedWithError') },
    'cancellation-fields': { play: cancelled() },
    'appointment-on-item': {
      play: line((order) => {
        const id = 'ACQ-FTTH-001-002-ERDV';
        order.productOrderItem[3].appointment = { id, href: `/appointment/${id}` };
      }),
    },
    'party-name': { play: line((order) => (order.relatedParty[0].name = 'Camille Exemple')) },
    'street-suffix': {
      play: line((order) =>
        Object.assign(firstProduct(order).place[0], {
          city: 'Bordeaux',
          postcode: '33000',
          streetName: 'Sainte-Catherine',
          streetNr: '12',
          streetNrSuffix: 'bis',
        }),
      ),
    },
    'order-path': { play: line() },
    'attribute-spellings': { play: line() },
    'bundle-flag': { play: line() },
    'agreement-on-contract': { play: line() },
    'buyer-name': { play: line() },
  },

  fit: {
    'token-is-enough': { play: line() },
    'reference-filter': { play: lookedUp },
    'order-list': {
      hasNoOrder: true,
      async play(gateway, provider, isMended) {
        const delivered = await gateway.play(provider, 'lost-create-event', { providerOrder: { state: 'closed' } });
        const { orderId } = gateway.simulator(provider).leave!(firstProduct(delivered).id);
        await gateway.restart({ FIT_POLL_MS: '200' });
        const listed = `${API}/productOrder?providerOrder.id=${orderId}`;
        if (isMended) await eventually(async () => expect(await gateway.get(listed)).toHaveLength(1));
      },
    },
    'seller-sets-state': { play: line() },
    'switch-category': {
      play: line((order) => Object.assign(order, DIALECTS[2].examples.order[1].body, { externalId: order.externalId })),
    },
    'change-category': {
      async play(gateway, provider, isMended) {
        const delivered = await gateway.play(provider, '', { providerOrder: { state: 'closed' } });
        const order = await gateway.place(
          gateway.documented(provider, 'a change of speed', { PRODUCT_ID: firstProduct(delivered).id }),
        );
        if (isMended) await gateway.until(order, 'completed');
      },
    },
    'task-reference-type': { play: cancelled() },
    'qualification-item': {
      play: line(
        (order) =>
          (order.productOrderItem[0].productOfferingQualificationItem = {
            id: '3',
            productOfferingQualificationId: 'Q-9',
          }),
      ),
    },
    'short-address': {
      play: line(
        (order, isMended) => isMended || (firstProduct(order).place = [{ role: 'installationAddress', id: 'A-17' }]),
      ),
      after: 'contradicted',
    },
    'combined-task': {
      after: 'contradicted',
      async play(gateway, provider, isMended) {
        const order = await gateway.play(provider, 'failed-visit', 'pending');
        const [date, note] = [{ requestedCompletionDate: '2040-05-04' }, { note: [{ text: 'Eingang im Hof' }] }];
        if (!isMended) return gateway.change(order.id, 'reschedule', { ...date, ...note });
        await gateway.until(await gateway.change(order.id, 'addInformation', note), 'done');
        await gateway.change(order.id, 'reschedule', date);
        return gateway.until(order, 'completed');
      },
    },
    'event-envelope': { play: line() },
    'known-states': { play: story('await-close', 'completed') },
    'zoneless-times': { play: line(), after: 'unseen' },
    'line-id-name': { play: story('', { state: 'completed', providerDetails: { accessLineId: expect.any(String) } }) },
    'error-shape': { play: story('refuse', { state: 'rejected', stateReason: [{ code: '24' }] }) },
    'reference-echoed': { play: line() },
    'respond-time': { play: letGo({ dueBy: expect.any(String) }) },
    'leaving-agreement': { play: letGo({}) },
    'says-accepted': { play: story('', { providerOrder: { state: 'closed' } }) },
  },
};

describe.each(DIALECTS)('$name', ({ name: provider, assumptions }) => {
  const prefix = provider.toUpperCase().replace('-', '_');
  const cases = CASES[provider];

  it('has a case for each assumption that traffic can show', () => {
    expect(Object.keys(cases)).toEqual(assumptions.filter((each) => 'test' in each).map(({ id }) => id));
  });

  it.each(Object.keys(cases))('%s', async (id) => {
    const { play, env, after = 'confirmed', hasNoOrder } = cases[id];
    const gateway = await ownHarness({ env: { PROVIDERS: provider, [`${prefix}_API_KEY`]: 'a-key-for-the-test' } });
    const shown = async () =>
      (await gateway.get(`/gateway/v1/providers/${provider}/assumptions`)).find((each: any) => each.id === id);

    gateway.simulator(provider).deviate([id]);
    await play(gateway, provider, false);
    await eventually(async () => expect((await shown()).status).toBe('contradicted'));
    const { orderId, adjustment } = await shown();
    if (!hasNoOrder) expect((await gateway.order(orderId)).provider).toBe(provider);

    const remedy = adjustment ? { [`${prefix}_ADJUSTMENTS_FILE`]: adjustmentsFile(adjustment) } : env?.(gateway);
    if (remedy) await gateway.restart(remedy);
    // Resuming ends the waits that the failures have begun.
    await gateway.call('POST', `/gateway/v1/providers/${provider}/resume`);
    await play(gateway, provider, true);
    await gateway.quiet(provider);
    await eventually(async () => expect((await shown()).status).toBe(after));
  });
});
