import type { Scenario } from '#adapter';
import type { ProviderStatus } from '#dispatch';
import type { Har } from '#orders';
import type { AssumptionStatus } from '#providers';
import { describeStep } from './expectations.js';
import { Refused, type GatewayClient } from './gateway-client.js';
import type { DoneStep, ScenarioState, Standing, TrialState } from './trial-folder.js';

export interface ScenarioReport extends Standing {
  name: string;
  /** Our id, which the provider has as our reference. */
  orderId?: string;
  providerOrderId?: string;
  orderedAt?: string;
  /** How the order stood when it was last read. */
  outcome?: string;
  /** A step that has passed has its time. */
  steps: ({ text: string } & Partial<Omit<DoneStep, 'step'>>)[];
}

/** What `report.json` holds. */
export interface Report {
  provider: string;
  dialect: string;
  version: string;
  startedAt: string;
  writtenAt: string;
  scenarios: ScenarioReport[];
  assumptions: AssumptionStatus[];
}

export function reportOf(
  trial: TrialState,
  { id, title }: ProviderStatus,
  scenarios: readonly Scenario[],
  assumptions: AssumptionStatus[],
  version: string,
): Report {
  const stateOf = ({ name }: Scenario): ScenarioState | undefined => trial.scenarios.find((each) => each.name === name);
  return {
    provider: id,
    dialect: title,
    version,
    startedAt: trial.startedAt,
    writtenAt: new Date().toISOString(),
    scenarios: scenarios.map((scenario) => scenarioReport(scenario, stateOf(scenario))),
    assumptions,
  };
}

function scenarioReport({ name, steps }: Scenario, state: ScenarioState | undefined): ScenarioReport {
  return {
    name,
    ...(state?.standing ?? { result: 'skipped', found: 'It has not been run.' }),
    orderId: state?.order?.id,
    providerOrderId: state?.providerOrderId,
    orderedAt: state?.orderedAt,
    outcome: state?.outcome,
    steps: steps.map((step, index) => {
      const { at, taskId, providerTaskId } = state?.done[index] ?? {};
      return { text: describeStep(step), at, taskId, providerTaskId };
    }),
  };
}

export function summaryOf({ scenarios, assumptions }: Report): string {
  const tally = (words: readonly string[], all: readonly string[]): string =>
    words
      .flatMap((word) => (all.includes(word) ? `${all.filter((each) => each === word).length} ${word}` : []))
      .join(', ');
  const results = scenarios.map(({ result }) => result);
  const statuses = assumptions.map(({ status }) => status);
  return (
    `Scenarios: ${tally(['passed', 'failed', 'waiting', 'skipped'], results)}. ` +
    `Assumptions: ${tally(['confirmed', 'contradicted', 'unseen'], statuses)}.`
  );
}

/** All orders' exchanges in one archive, with a page for each scenario. */
export async function collectExchanges(client: GatewayClient, { scenarios, version }: Report): Promise<object> {
  const pages: object[] = [];
  const entries: object[] = [];
  for (const { name, orderId, orderedAt } of scenarios) {
    if (orderId === undefined) continue;
    const har = await client.get<Har>(`/gateway/v1/orders/${orderId}/exchanges`).catch(unlessErased);
    if (!har) continue;
    pages.push({ id: orderId, title: name, startedDateTime: orderedAt, pageTimings: {} });
    entries.push(...har.log.entries.map((entry) => ({ pageref: orderId, ...entry })));
  }
  return { log: { version: '1.2', creator: { name: 'order-gateway', version }, pages, entries } };
}

function unlessErased(error: unknown): undefined {
  if (error instanceof Refused && error.status === 404) return undefined;
  throw error;
}
