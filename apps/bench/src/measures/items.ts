import { StartError } from '#platform';
import type { Bench } from '../bench.js';
import { providerIdOf } from '../ids.js';
import { orderOf } from '../orders.js';
import { report } from '../report.js';
import { ORDERS, SLOW_STEP_MS, Stage } from '../stage.js';
import { alternate, median, millis } from '../statistics.js';
import { Traffic, wireOrder } from '../traffic.js';

const UNPROCESSED = 'SELECT FROM notification WHERE due_at IS NOT NULL LIMIT 1';
/** The nth notification's time is the median of this many that end with it. */
const WINDOW = 15;

export async function items(bench: Bench): Promise<void> {
  await accepting(bench);
  await delivering(bench);
  await notifying(bench);
}

async function accepting(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  await stage.gateway('api');
  const turns = [orderOf(50), orderOf(500)].map((order) => () => millis(() => stage.order(order)));
  const [small = 0, large = 0] = (await alternate(bench.rounds * 20, turns)).map(median);
  const value = large / small;
  report('An order of 500 items', `${large.toFixed(1)} ms, ${value.toFixed(1)} times one of 50`, { value, atMost: 12 });
  await stage.close();
}

/** From the notification that completes an order, with the ids of all its products, until they are in the inventory. */
async function delivering(bench: Bench): Promise<void> {
  const stage = await Stage.withPeers(bench);
  await stage.gateway('all');
  const sizes = await Promise.all(
    [orderOf(50), orderOf(500)].map(async (order) => ({
      order,
      traffic: new Traffic(stage, await wireOrder(stage, order)),
    })),
  );
  const turns = sizes.map(({ order, traffic }) => async () => {
    const id = await traffic.place(order);
    await traffic.reached([id], 'acknowledged');
    return millis(() => traffic.wave([id], 'completed'));
  });
  const [small = 0, large = 0] = (await alternate(bench.rounds * 3, turns)).map(median);
  const value = large / small;
  report('Delivering its 500 products', `${large.toFixed(0)} ms, ${value.toFixed(1)} times 50`, { value, atMost: 12 });
  for (const { traffic } of sizes) await traffic.close();
  await stage.close();
}

/** Each notification completes one item, with its product's id and a milestone, and is applied before the next is sent. */
async function notifying(bench: Bench): Promise<void> {
  const stage = await Stage.withPeers(bench);
  await stage.gateway('all');
  const order = orderOf(500);
  const wire = await wireOrder(stage, order);
  const traffic = new Traffic(stage, wire);
  const id = await traffic.place(order);
  await traffic.reached([id], 'acknowledged');

  const times: number[] = [];
  for (const item of wire.productOrderItem) {
    const milestone = [{ name: 'Delivered', message: `Item ${item.id} is in service.`, milestoneDate: new Date() }];
    const done = {
      ...item,
      state: 'completed',
      milestone,
      product: { ...item.product, id: providerIdOf(id + item.id) },
    };
    const apply = async (): Promise<void> => {
      await traffic.notify(id, 'ProductOrderStateChangeEvent', { state: 'inProgress', productOrderItem: [done] });
      await traffic.untilNone(UNPROCESSED, [], 2);
    };
    times.push(await millis(apply));
  }
  const { milestone } = JSON.parse(await stage.call(`${ORDERS}/${id}`)) as { milestone: unknown[] };
  if (milestone.length !== times.length) throw new StartError(`Only ${milestone.length} notifications were applied.`);

  const [early = 0, late = 0] = [50, 500].map((nth) => median(times.slice(nth - WINDOW, nth)));
  const value = late / early;
  report('Its 500th notification', `${late.toFixed(1)} ms, ${value.toFixed(2)} times its 50th`, { value, atMost: 2 });
  await traffic.close();
  await stage.close();
}
