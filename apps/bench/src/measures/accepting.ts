import type { Bench } from '../bench.js';
import { ORDER } from '../orders.js';
import { reportRates, reportRatio } from '../report.js';
import { ORDERS, SLOW_STEP_MS, Stage } from '../stage.js';
import { alternate } from '../statistics.js';

export async function api(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  await stage.gateway('api');
  const baseline = await stage.insertBaseline();
  const extent = { duration: bench.seconds };
  const [floor = [], orders = [], webhooks = []] = await alternate(bench.rounds, [
    () => stage.load(`${baseline.url}/floor`, extent),
    () => stage.load(stage.url + ORDERS, extent),
    () => stage.load(`${stage.url}/webhooks/${ORDER.provider}`, extent, stage.webhookSecret),
  ]);
  reportRates('One INSERT behind Nest, requests a second', floor);
  reportRates('Orders accepted a second, ROLE=api', orders);
  reportRatio('  against that floor', orders, floor, 0.6);
  reportRates('Webhooks acknowledged a second, ROLE=api', webhooks);
  reportRatio('  against that floor', webhooks, floor, 0.6);
  await stage.close();
}
