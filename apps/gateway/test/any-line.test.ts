import fc from 'fast-check';
import { expect, it } from 'vitest';
import { API, eventually, useHarness } from './support/harness.js';
import { COUNTRIES, liveLine, moveTo, newLine, on, option, PRODUCTS } from './support/lines.js';

const gateway = useHarness({ stepMs: 5 });

/** What each provider may do on the way, to any order and to a new line, and what can happen to a line there. */
const DIALECTS = {
  opl: {
    stories: ['late-ids', 'inventory-ids', 'inventory-first', 'sparse-events'],
    onNewLine: ['extra-item', 'replaced-device'],
    actions: ['move', 'homeSetup', 'swapDevice'],
  },
  'united-way': { stories: ['late-ids', 'sparse-events'], onNewLine: ['extra-item'], actions: ['move', 'fastRepair'] },
  fit: {
    stories: ['late-ids', 'line-id-first', 'sparse-events'],
    onNewLine: ['extra-item'],
    actions: ['move', 'fastRepair', 'homeSetup', 'newProduct'],
  },
};

it.each(Object.entries(DIALECTS))(
  'has a line as %s has it, after any orders',
  async (provider, dialect) => {
    const stories = fc.subarray(dialect.stories, { maxLength: 2 });
    const history = fc.record({
      first: fc.tuple(stories, fc.subarray(dialect.onNewLine, { maxLength: 1 })).map((each) => each.flat()),
      steps: fc.array(fc.tuple(fc.constantFrom(...dialect.actions), stories, fc.boolean()), {
        minLength: 2,
        maxLength: 5,
      }),
      last: stories,
    });
    const simulator = gateway.simulator(provider);
    const told = (order: object, tags: string[]) => ({
      ...order,
      description: tags.map((tag) => `[sandbox:${tag}]`).join(' ') || undefined,
    });

    const property = fc.asyncProperty(history, async ({ first, steps, last }) => {
      const placed = await gateway.place(told(newLine(gateway, COUNTRIES[provider]), first));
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
        return liveLine(gateway, theirs[0].id);
      };

      let line = await compare();
      const seen = new Set(line.map(({ id }) => id));
      const switchedOn = new Set<string>();
      let offer = 'fibre-300';
      for (const [action, tags, byAlias] of steps) {
        const [root] = line;
        const id = (byAlias && root.alias?.at(0)?.id) || root.id;
        if (action === 'swapDevice') {
          simulator.swapDevice!(id);
        } else {
          if (action === 'move' || action === 'newProduct') offer = offer === 'fibre-300' ? 'fibre-1000' : 'fibre-300';
          else if (!switchedOn.delete(action)) switchedOn.add(action);
          const order =
            action === 'move'
              ? moveTo(id, offer)
              : action === 'newProduct'
                ? asNewProduct(id, offer)
                : on(id, 'modify', { productOffering: { id: offer }, ...option(action, switchedOn.has(action)) });
          await gateway.until(await gateway.place(told(order, tags)), 'completed');
        }
        line = await compare();
        for (const { id: each } of line) seen.add(each);
      }

      const nextYear = new Date().getFullYear() + 1;
      const ending = { ...on(line[0].id, 'delete'), requestedCompletionDate: `${nextYear}-11-02` };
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
    { id: '1', action: 'add', productOffering: { id: offer === 'fibre-300' ? 'FTTH 300000' : 'FTTH 1000000' } },
    { id: '2', action: 'delete', product: { id } },
  ];
  return { provider: 'fit', requestedCompletionDate: '2027-10-04', relatedParty, productOrderItem };
}
