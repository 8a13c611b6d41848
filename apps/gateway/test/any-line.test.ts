import fc from 'fast-check';
import { expect, it } from 'vitest';
import { catalogWithDevices, WITH_DOCUMENT } from './support/catalogs.js';
import { API, eventually, useHarness } from './support/harness.js';
import { COUNTRIES, liveLine, moveTo, newLine, on, option, postRows, PRODUCTS } from './support/lines.js';

const gateway = useHarness({ stepMs: 5, env: { CATALOG_FILE: catalogWithDevices() } });

/** What each provider may do on the way, to any order and to a new line, and what can happen to a line there. */
const DIALECTS = {
  opl: {
    stories: ['late-ids', 'inventory-ids', 'inventory-first', 'sparse-events'],
    onNewLine: ['extra-item', 'replaced-device'],
    offers: ['fibre-300', 'home-plus', 'fibre-1000', 'home-basic'],
    actions: ['move', 'move', 'tv', 'secondTv', 'visit', 'swapDevice'],
  },
  'united-way': {
    stories: ['late-ids', 'sparse-events'],
    onNewLine: ['extra-item'],
    offers: ['fibre-300', 'fibre-1000'],
    actions: ['move', 'fastRepair'],
  },
  fit: {
    stories: ['late-ids', 'line-id-first', 'sparse-events'],
    onNewLine: ['extra-item'],
    offers: ['fibre-300', 'fibre-1000'],
    actions: ['move', 'fastRepair', 'homeSetup', 'newProduct'],
  },
};

const FIT_LINES = { 'fibre-300': 'FTTH 300000', 'fibre-1000': 'FTTH 1000000' };

it.each(Object.entries(DIALECTS))(
  'has a line as %s has it, after any orders, imports and corrections',
  async (provider, dialect) => {
    const stories = fc.subarray(dialect.stories, { maxLength: 2 });
    const history = fc.record({
      first: fc.tuple(stories, fc.subarray(dialect.onNewLine, { maxLength: 1 })).map((each) => each.flat()),
      steps: fc.array(fc.tuple(fc.constantFrom(...dialect.actions, 'import', 'correction'), stories, fc.boolean()), {
        minLength: 2,
        maxLength: 6,
      }),
      last: stories,
      firstOffer: fc.constantFrom(...dialect.offers),
      isAmended: provider === 'fit' ? fc.boolean() : fc.constant(false),
    });
    const simulator = gateway.simulator(provider);
    const told = (order: object, tags: string[]) => ({
      ...order,
      description: tags.map((tag) => `[sandbox:${tag}]`).join(' ') || undefined,
    });

    const property = fc.asyncProperty(history, async ({ first, steps, last, firstOffer, isAmended }) => {
      const after = (offer: string) => dialect.offers[(dialect.offers.indexOf(offer) + 1) % dialect.offers.length];
      const body = newLine(gateway, COUNTRIES[provider], firstOffer);
      const placed = await gateway.place(told(body, isAmended ? [...first, 'slow'] : first));
      let offer = isAmended ? after(firstOffer) : firstOffer;
      let { familyName } = body.relatedParty[0];
      if (isAmended) {
        await gateway.until(placed, 'inProgress');
        const productOrderItem = [{ id: '1', action: 'modify', productOffering: { id: FIT_LINES[offer] } }];
        await gateway.until(await gateway.change(placed.id, 'amend', { productOrderItem }), 'done');
        simulator.advance(placed.id);
      }
      await gateway.until(placed, 'completed');
      const idOnOrder = async () => (await gateway.order(placed.id)).productOrderItem[0].product.id;
      await expect.poll(idOnOrder).toBeDefined();
      const firstId = await idOnOrder();
      const compare = async () => {
        await gateway.quiet(provider);
        const theirs = simulator.installed(firstId);
        await eventually(async () => {
          const ours = (await liveLine(gateway, theirs[0].id)).map(({ id, productOffering }) => ({
            id,
            offering: productOffering.id,
          }));
          expect(new Set(ours)).toEqual(new Set(theirs));
        });
        const line = await liveLine(gateway, theirs[0].id);
        expect([line[0].offer.id, line[0].relatedParty.find(({ role }) => role === 'customer').familyName]).toEqual([
          offer,
          familyName,
        ]);
        return line;
      };

      let line = await compare();
      const seen = new Set(line.map(({ id }) => id));
      const switchedOn = new Set<string>();
      for (const [action, tags, byAlias] of steps) {
        const [root] = line;
        const id = (byAlias && root.alias?.at(0)?.id) || root.id;
        const complete = async (order: object) => {
          const documented = provider === 'opl' ? { ...order, ...WITH_DOCUMENT } : order;
          await gateway.until(await gateway.place(told(documented, tags)), 'completed');
        };
        const isBox = action === 'tv' || action === 'secondTv';
        if (action === 'swapDevice') {
          simulator.swapDevice!(id);
        } else if (action === 'import') {
          const outdated = { productId: id, offer: firstOffer, givenName: 'Alt', familyName: 'Bestand' };
          expect((await postRows(gateway, provider, 'import', outdated)).body.warning).toContainEqual(
            expect.objectContaining({ column: 'familyName' }),
          );
        } else if (action === 'correction') {
          familyName += 'a';
          const relatedParty = root.relatedParty.map((party) =>
            party.role === 'customer' ? { ...party, familyName } : party,
          );
          await gateway.call('PATCH', `${PRODUCTS}/${id}`, { relatedParty });
        } else if (action === 'move' || action === 'newProduct') {
          offer = after(offer);
          if (offer.startsWith('fibre') && provider === 'opl') switchedOn.clear();
          if (action === 'newProduct') familyName = gateway.example('fit').relatedParty[0].familyName;
          await complete(action === 'move' ? moveTo(id, offer) : asNewProduct(id, offer));
        } else if (action === 'visit' ? offer.startsWith('fibre') : !isBox || offer.startsWith('home')) {
          if (action !== 'visit' && !switchedOn.delete(action)) switchedOn.add(action);
          const setting = action === 'visit' ? option('homeSetup', true) : option(action, switchedOn.has(action));
          await complete(on(id, 'modify', { productOffering: { id: offer }, ...setting }));
          if (isBox)
            expect(simulator.installed(firstId).filter(({ offering }) => offering === 'STB')).toHaveLength(
              switchedOn.size,
            );
        }
        line = await compare();
        for (const { id: each } of line) seen.add(each);
      }

      const ending = { ...on(line[0].id, 'delete'), requestedCompletionDate: new Date() };
      await gateway.until(await gateway.place(told(ending, last)), 'completed');
      await gateway.quiet(provider);
      expect(simulator.installed(firstId)).toEqual([]);
      expect(await gateway.get(`${PRODUCTS}?status=active&id=${[...seen].join()}`)).toEqual([]);
      expect((await gateway.call('POST', `${API}/productOrder`, on(line[0].id, 'delete'))).status).toBe(409);
    });
    await fc.assert(property, { seed: 637, numRuns: Number(process.env.LINE_RUNS ?? 8), endOnFailure: true });
    expect(await gateway.get(`${PRODUCTS}?status=active&provider=${provider}`)).toEqual([]);
    expect(await gateway.attention()).toEqual([]);
  },
  600_000,
);

/** A change of speed in FIT's own terms: a new product, in place of the old. */
function asNewProduct(id: string, offer: string) {
  const { relatedParty } = gateway.example('fit');
  const productOrderItem = [
    { id: '1', action: 'add', productOffering: { id: FIT_LINES[offer] } },
    { id: '2', action: 'delete', product: { id } },
  ];
  return { provider: 'fit', requestedCompletionDate: '2027-10-04', relatedParty, productOrderItem };
}
