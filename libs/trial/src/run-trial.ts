import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dialect, Scenario } from '#adapter';
import type { ProviderStatus } from '#dispatch';
import { StartError } from '#platform';
import { checkScenarios } from './check-scenarios.js';
import { Unreachable, type GatewayClient } from './gateway-client.js';
import { reportPage } from './report-page.js';
import { collectExchanges, reportOf, summaryOf, type Report } from './report.js';
import { faultyScenarios, readScenarios } from './scenario-file.js';
import { withFolder, type TrialFolder } from './trial-folder.js';
import { requireTestEnvironment, Trial } from './trial.js';

/** The pause between two rounds grows from the first to the second while nothing changes. */
const PAUSE_MS = { least: 250, most: 10_000 };
/** How long the order of a scenario that has failed early must stand still before the trial stops following it. */
const STEADY_MS = 2500;

export interface TrialOptions {
  file?: string;
  only?: string;
  out: string;
  waitSeconds: number;
  /** Place a new order for each scenario that has failed, or for `only`. */
  again?: boolean;
  /** The gateway's own, for the report. */
  version: string;
  /** Ends the wait. The report is still written. */
  signal: AbortSignal;
}

/** Runs a trial or goes on with it, and writes its report. Returns false if a scenario has failed or still waits. */
export async function runTrial(
  client: GatewayClient,
  provider: ProviderStatus,
  dialect: Dialect,
  options: TrialOptions,
): Promise<boolean> {
  requireTestEnvironment(provider);
  const { role } = await client.get<{ role: string }>('/gateway/v1/me');
  if (role !== 'operator') throw new StartError(`A trial needs an operator's key, and this one has the role ${role}.`);
  return withFolder(options.out, provider.id, (folder) => runIn(folder, client, provider, dialect, options));
}

async function runIn(
  folder: TrialFolder,
  client: GatewayClient,
  provider: ProviderStatus,
  dialect: Dialect,
  options: TrialOptions,
): Promise<boolean> {
  const file = options.file ?? folder.state.file;
  const { scenarios, locate } = readScenarios(file, dialect);
  const chosen = choose(scenarios, options.only);
  if (options.again) {
    for (const { name } of chosen)
      if (name === options.only || folder.find(name)?.standing.result === 'failed') folder.forget(name);
  }
  const isPlaced = (name: string): boolean => folder.find(name)?.order !== undefined;
  const flaws = await checkScenarios({ client, provider, dialect, scenarios, isPlaced });
  if (flaws.length > 0) throw faultyScenarios(locate(flaws));
  folder.state.file = file && resolve(file);

  console.log(`Trial of ${provider.id} through ${client.url}, kept in ${options.out}. Ctrl-C stops it for now.\n`);
  const trial = new Trial(client, folder, dialect, chosen);
  await playUntilDone(trial, folder, chosen, options);

  const report = reportOf(folder.state, provider, scenarios, await trial.assumptions(), options.version);
  folder.write('exchanges.har', JSON.stringify(await collectExchanges(client, report), null, 2));
  folder.write('report.json', JSON.stringify(report, null, 2));
  folder.write('report.html', reportPage(report));
  printEnd(report, options.out);
  return report.scenarios.every(({ result }) => result === 'passed' || result === 'skipped');
}

/** A scenario on a line brings along the one that orders that line. */
function choose(scenarios: readonly Scenario[], only: string | undefined): Scenario[] {
  if (only === undefined) return [...scenarios];
  const names = scenarios.map(({ name }) => name);
  if (!names.includes(only)) throw new StartError(`No scenario is called "${only}". There are: ${names.join(', ')}.`);
  const wanted = [only];
  for (const { name, line } of scenarios.toReversed()) if (wanted.includes(name) && line) wanted.push(line);
  return scenarios.filter(({ name }) => wanted.includes(name));
}

async function playUntilDone(
  trial: Trial,
  folder: TrialFolder,
  chosen: readonly Scenario[],
  { waitSeconds, signal }: TrialOptions,
): Promise<void> {
  const stopAt = performance.now() + waitSeconds * 1000;
  const width = Math.max(...chosen.map(({ name }) => name.length));
  const shown = new Map<string, string>();
  let changedAt = performance.now();
  const show = (name: string, line: string): void => {
    if (shown.get(name) === line) return;
    shown.set(name, line);
    changedAt = performance.now();
    // A provider's words must not steer the terminal.
    console.log(`${new Date().toISOString().slice(11, 19)}  ${name.padEnd(width)}  ${line}`.replace(/\p{Cc}/gu, ' '));
  };

  for (;;) {
    const beganAt = performance.now();
    try {
      await trial.round();
      const standings = chosen.map(({ name }) => ({ name, ...folder.open(name).standing }));
      for (const { name, result, expected, found } of standings) {
        const wanted = result === 'failed' && expected ? `Expected: ${expected.replace(/\.$/, '')}. ` : '';
        show(name, `${result.padEnd(7)}  ${wanted}${found ?? ''}`.trim());
      }
      // A round reads one thing after another, so its findings count once a later round has found the same.
      const isSteady = changedAt < beganAt - (trial.hasFailedEarly() ? STEADY_MS : 0);
      if (isSteady && standings.every(({ result }) => result !== 'waiting')) return;
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      show('', error.message);
    }
    const leftMs = stopAt - performance.now();
    if (leftMs <= 0) return;
    const pauseMs = Math.min(Math.max((performance.now() - changedAt) / 4, PAUSE_MS.least), PAUSE_MS.most, leftMs);
    await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
    if (signal.aborted) return;
  }
}

function printEnd(report: Report, folder: string): void {
  const results = report.scenarios.map(({ result }) => result);
  console.log(`\n${summaryOf(report)}`);
  for (const { id, status, remedy } of report.assumptions)
    if (status === 'contradicted') console.log(`  ${id}: ${remedy}`);
  console.log(`The report is ${join(folder, 'report.html')}, and the exchanges are ${join(folder, 'exchanges.har')}.`);
  if (results.includes('waiting')) console.log('Run the same command later to go on. Nothing is ordered twice.');
  if (results.includes('failed')) console.log('Once the cause is mended, add --again to order what has failed anew.');
}
