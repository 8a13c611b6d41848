import type { Bench } from '../bench.js';
import { perRequest } from '../cpu.js';
import { ORDER } from '../orders.js';
import { report, whole } from '../report.js';
import { ORDERS, SLOW_STEP_MS, Stage, type Role, type Round, type Server } from '../stage.js';
import { alternate, median } from '../statistics.js';

export async function api(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  await stage.gateway('api');
  const baseline = await stage.baseline();
  const extent = { duration: bench.seconds };
  const [floor = [], orders = [], webhooks = []] = await alternate(bench.rounds, [
    () => stage.load(`${baseline.url}/floor`, extent),
    () => stage.load(stage.url + ORDERS, extent),
    () => stage.load(`${stage.url}/webhooks/${ORDER.provider}`, extent, stage.webhookSecret),
  ]);
  show('The floor, requests a second', floor);
  show('Orders accepted a second, ROLE=api', orders, { base: floor, atLeast: 0.5 });
  show('Webhooks acknowledged a second, ROLE=api', webhooks, { base: floor, atLeast: 0.6 });
  await stage.close();
}

/** One process takes requests and runs the worker, as in the textbook build. */
export function worker(bench: Bench): Promise<void> {
  return besideTextbook(bench, ['all'], 'worker running');
}

/** The worker cannot see the burst, and takes its full share of the machine. */
export function split(bench: Bench): Promise<void> {
  return besideTextbook(bench, ['api', 'worker'], 'separate worker');
}

async function besideTextbook(bench: Bench, roles: Role[], title: string): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  const gateways: Server[] = [];
  for (const role of roles) gateways.push(await stage.gateway(role));
  const baseline = await stage.baseline();
  const extent = { duration: bench.seconds };
  const [orders = [], textbook = []] = await alternate(bench.rounds, [
    () => thawed(gateways, () => stage.load(stage.url + ORDERS, extent)),
    () => thawed([baseline], () => stage.load(`${baseline.url}/textbook`, extent)),
  ]);
  show('The textbook build, orders a second', textbook);
  show(`Orders accepted a second, ${title}`, orders, { base: textbook, atLeast: 1.5 });
  const sent = (await stage.arrivals()).size / (bench.seconds * (bench.rounds + 1));
  report('  sent to the provider meanwhile', `${whole(sent)} a second`);
  await stage.close();
}

/** Each side is frozen outside its own turns, so that its backlog takes no time from the other. */
function thawed(servers: Server[], turn: () => Promise<Round>): Promise<Round> {
  const signal = (name: NodeJS.Signals): void => servers.forEach(({ process }) => process.child?.kill(name));
  signal('SIGCONT');
  return turn().finally(() => signal('SIGSTOP'));
}

function show(measure: string, rounds: Round[], aim?: { base: Round[]; atLeast: number }): void {
  const rates = rounds.map(({ perSecond }) => perSecond);
  const figure = `${whole(median(rates))} (${whole(Math.min(...rates))} to ${whole(Math.max(...rates))})`;
  if (aim) {
    const value = median(rates) / median(aim.base.map(({ perSecond }) => perSecond));
    report(measure, `${figure}, ${value.toFixed(2)} times`, { value, atLeast: aim.atLeast });
  } else report(measure, figure);
  report('  CPU for each, µs', perRequest(rounds));
}
