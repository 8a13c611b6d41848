import { setTimeout as sleep } from 'node:timers/promises';
import type { Dialect } from '#adapter';
import { until } from '#rig';
import type { Evidence } from './audit.js';
import type { Crm } from './crm.js';
import { BAD_STORIES, badStoryOf, holdOf, storyOf } from './plan.js';

export type Placed = Pick<Evidence, 'accepted' | 'bad' | 'probes'>;

interface Placing {
  orders: number;
  ahead: number;
  seed: number;
  everyMs: number;
  ledger: () => Evidence['ledger'];
}

const ROUND = 100;
/** More than two providers' share, and less than what is left without the bad and the withdrawn. */
const MOST_OF_A_ROUND = 75;
/** More than it takes to open a breaker. */
const BAD_ORDERS_IN_A_ROW = 8;

/** Keeps only a little ahead of the providers, since a backlog that is sent after the faults have stopped meets none. */
export async function placeAll(
  crm: Crm,
  dialects: Dialect[],
  { orders, ahead, seed, everyMs, ledger }: Placing,
): Promise<Placed> {
  const answers: Promise<string>[] = [];
  for (let index = 0; index < orders; index++) {
    const earlier = index - Math.max(ahead, ROUND);
    if (earlier >= 0 && index % ROUND === 0) {
      const round = new Set(await Promise.all(answers.slice(earlier, earlier + ROUND)));
      const arrived = (): number => ledger().filter(({ reference }) => round.has(reference)).length;
      await until(60_000, () => Promise.resolve(arrived() >= MOST_OF_A_ROUND));
      if (index % 1000 === 0) console.log(`${index} placed, ${ledger().length} at their providers`);
    }
    const answer = place(crm, dialects[index % dialects.length], seed, index, answers);
    answer.catch(() => undefined);
    answers.push(answer);
    await sleep(everyMs);
  }
  const accepted = await Promise.all(answers);
  return { accepted, bad: accepted.filter((_, index) => badStoryOf(index)), probes: [] };
}

async function place(
  crm: Crm,
  dialect: Dialect | undefined,
  seed: number,
  index: number,
  earlier: readonly Promise<string>[],
): Promise<string> {
  const { tag, cancelAfterMs } = storyOf(seed, index);
  const { startsInMs, dependsOn } = holdOf(seed, index);
  const id = await order(crm, dialect, String(index), tag, {
    requestedStartDate: startsInMs && new Date(Date.now() + startsInMs),
    productOrderRelationship: dependsOn && [{ id: await earlier[dependsOn], relationshipType: 'dependsOn' }],
  });
  if (cancelAfterMs !== undefined)
    await sleep(cancelAfterMs).then(() => crm.post('cancelProductOrder', `cancel ${index}`, { productOrder: { id } }));
  return id;
}

async function order(crm: Crm, dialect: Dialect | undefined, name: string, tag?: string, hold = {}): Promise<string> {
  const body = {
    ...dialect?.examples.order[0]?.body,
    provider: dialect?.name,
    externalId: `CHAOS-${name}`,
    description: tag && `[sandbox:${tag}]`,
    ...hold,
  };
  return (await crm.post('productOrder', `order ${name}`, body)) ?? `order ${name}`;
}

/** With all else at rest, gives each provider a run of bad orders until it looks down, and then healthy ones. */
export async function probe(crm: Crm, dialects: Dialect[], before: Placed): Promise<Placed> {
  const [bad, probes]: [string[], string[]] = [[], []];
  for (const dialect of dialects) {
    for (let index = 0; index < BAD_ORDERS_IN_A_ROW; index++)
      bad.push(await order(crm, dialect, `${dialect.name}-bad-${index}`, BAD_STORIES[index % BAD_STORIES.length]));
    await until(10_000, async () => {
      const providers = await crm.get<{ id: string; health: { status: string } }[]>('/gateway/v1/providers');
      return providers.some(({ id, health }) => id === dialect.name && health.status === 'down');
    });
    probes.push(await order(crm, dialect, `${dialect.name}-probe`));
    // An order is told from an outage only by one that gets through after it has failed.
    for (const id of bad.slice(-BAD_ORDERS_IN_A_ROW)) {
      const timeline = (): Promise<{ kind: string }[]> => crm.get(`/gateway/v1/orders/${id}/timeline`);
      await until(60_000, async () => (await timeline()).some(({ kind }) => kind === 'reply'));
    }
    probes.push(await order(crm, dialect, `${dialect.name}-last-probe`));
  }
  return { accepted: [...before.accepted, ...bad, ...probes], bad: [...before.bad, ...bad], probes };
}
