import 'reflect-metadata';
import { Option, program } from 'commander';
import { groupBy } from '#model';
import { StartError } from '#platform';
import { Rig } from '#rig';
import { isUnheardOf } from './plan.js';
import { mustDuplicate, neededDespiteLookup, runChaos, type Options, type Result } from './run.js';

const options = program
  .description('Sends orders through real processes while everything fails, and judges by the simulators’ ledgers.')
  .option('--orders <count>', 'how many', Number, 2000)
  .option('--ahead <count>', 'how many may be placed before earlier ones have reached their providers', Number, 1000)
  .option('--seed <number>', 'fixes the orders, the faults and the order of the blows', Number, 1)
  .addOption(new Option('--queue <backend>').choices(['redis', 'postgres']).default('postgres'))
  .option('--ignore-filter', 'look-ups ignore their filter')
  .option('--blind-retry', 'swap reconciliation for a blind retry, which must give duplicates')
  .option('--skip-recover', 'restore the backup without running recover, which must give duplicates')
  .parse()
  .opts<Options>();

interface TimelineEntry {
  at: string;
  kind: string;
  summary: string;
  code?: string;
  detail?: { outcome?: string };
}

/** What an entry counts as: a reply by how its request ended, and a decision or notification by its code. */
function codeOrOutcome({ kind, code, detail }: TimelineEntry): string | undefined {
  return kind === 'reply' ? detail?.outcome : code;
}

async function report(result: Result): Promise<void> {
  const { findings, evidence, blows, restored, lostInFailover, sentUnderFaults, restMs, crm } = result;
  const timelineOf = (id: string): Promise<TimelineEntry[]> => crm.get(`/gateway/v1/orders/${id}/timeline`);
  const line = (name: string, value: number | string): void => console.log(`${name.padEnd(44)}${value}`);
  const codes: (string | undefined)[] = [];
  const healthy = evidence.orders.filter(({ id }) => !evidence.bad.includes(id));
  for (const { id } of healthy) codes.push(...(await timelineOf(id)).map(codeOrOutcome));
  const count = (wanted: string): number => codes.filter((code) => code === wanted).length;
  const unknownOutcomes = count('unknown') + count('workerStopped');

  line('orders, cancellations', `${evidence.accepted.length}, ${evidence.tasks.length}`);
  line('at their providers when the faults stopped', sentUnderFaults);
  line('at rest after that', restMs ? `in ${Math.ceil(restMs / 1000)} s` : 'no: a backlog was left at the deadline');
  for (const [name, times] of [...blows].sort()) line(name, times);
  line('restore: in doubt, posted again', `${restored.unknown}, ${restored.missing}`);
  line('failover: posted again', lostInFailover);
  line('unknown outcomes', unknownOutcomes);
  line('events with a wrong time', count('futureEventTime'));
  line('adopted after a look-up', count('foundByLookUp'));
  line('sent again after proof of absence', count('provenAbsent'));
  line('left after a wait', count('released'));
  const faults = ['lost', 'duplicated', 'early', 'wrong', 'stuck', 'delayed'] as const;
  for (const name of faults) line(name, findings[name].length);
  line('always turned away, and named in an item', `${findings.named.length} of ${evidence.bad.length}`);
  const waiting = new Set(findings.needsPerson);
  for (const [provider, orders] of [...groupBy(healthy, (order) => order.provider)].sort()) {
    line(`needed a person: ${provider}`, `${orders.filter(({ id }) => waiting.has(id)).length} of ${orders.length}`);
  }

  if (mustDuplicate(options)) {
    if (findings.duplicated.length === 0)
      throw new StartError('There was no duplicate without the safeguard, so this run proves nothing.');
    console.log('\nWithout the safeguard there were duplicates, as there must be.');
    return;
  }
  const failed = [
    ...faults.flatMap((name) => findings[name]),
    ...(options.ignoreFilter ? [] : await neededDespiteLookup(crm, result)),
  ];
  for (const id of failed.slice(0, 3)) {
    console.log(
      `\n${id}`,
      JSON.stringify([
        evidence.orders.find((order) => order.id === id),
        evidence.ledger.filter(({ reference }) => reference === id).map(({ state, tasks }) => ({ state, tasks })),
      ]),
    );
    for (const { at, summary } of await timelineOf(id)) console.log(`  ${at} ${summary}`);
  }
  if (failed.length > 0) throw new StartError(`\nThe run failed for ${failed.length} orders.`);
  const planned = evidence.accepted.slice(0, options.orders).filter((_, index) => isUnheardOf(index)).length;
  if (unknownOutcomes <= planned) throw new StartError('No fault bit, so this run proves nothing.');
  if (restored.unknown === 0 || restored.missing === 0)
    throw new StartError('The restore lost nothing, so this run proves nothing.');
  if (lostInFailover === 0) throw new StartError('The failover lost nothing, so this run proves nothing.');
  if (count('released') === 0) throw new StartError('No order left after a wait, so this run proves nothing.');
  if (count('futureEventTime') === 0) throw new StartError('No event had a wrong time, so this run proves nothing.');
  if (!options.ignoreFilter && count('foundByLookUp') === 0)
    throw new StartError('No order was adopted after a look-up, so this run proves nothing.');
}

const rig = new Rig();
try {
  console.log(`Chaos: ${options.orders} orders, seed ${options.seed}, queues on ${options.queue}\n`);
  await runChaos(rig, options, report);
} catch (error) {
  console.error(error instanceof StartError ? error.message : error);
  process.exitCode = 1;
}
await rig.close();
process.exit();
