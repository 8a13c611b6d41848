import type { Dialect, Scenario } from '#adapter';
import type { ProviderStatus } from '#dispatch';
import { StartError } from '#platform';
import { settingsPrefix, type AssumptionStatus } from '#providers';
import type { GatewayClient } from './gateway-client.js';
import { ScenarioPlayer } from './scenario-player.js';
import type { Standing, TrialFolder } from './trial-folder.js';
import { withTroubles } from './troubles.js';

export function requireTestEnvironment({ id, environment }: ProviderStatus): void {
  if (environment === 'test') return;
  throw new StartError(
    `A trial places real orders, and the gateway does not have ${id} as a test environment. If its URLs are those of ` +
      `one, set ${settingsPrefix(id)}ENVIRONMENT=test and restart the gateway.`,
  );
}

/** Plays the chosen scenarios side by side, except that those on one line take turns. */
export class Trial {
  private readonly player: ScenarioPlayer;
  /** The scenarios whose steps have passed or failed in this run. A failure is looked at again in the next. */
  private readonly ended = new Map<string, Standing>();

  constructor(
    private readonly client: GatewayClient,
    private readonly folder: TrialFolder,
    dialect: Dialect,
    private readonly scenarios: readonly Scenario[],
  ) {
    this.player = new ScenarioPlayer(client, folder, dialect);
  }

  /** Takes each scenario as far as it can go now, and saves how it stands. */
  async round(): Promise<void> {
    // The gateway may have been restarted with other settings since the last round.
    const provider = await this.client.provider(this.folder.state.provider);
    requireTestEnvironment(provider);
    const assumptions = await this.assumptions();
    for (const scenario of this.scenarios) {
      const state = this.folder.open(scenario.name);
      const standing = this.heldUp(scenario) ?? (await this.play(scenario, provider));
      const broken = assumptions.filter(
        ({ status, orderId }) => status === 'contradicted' && orderId !== undefined && orderId === state.order?.id,
      );
      state.standing = withContradictions(standing, broken);
    }
    this.folder.save();
  }

  /** Whether a scenario has failed for a reason beside its steps, so that its order may still be moving. */
  hasFailedEarly(): boolean {
    return this.scenarios.some(
      ({ name }) => !this.ended.has(name) && this.folder.open(name).standing.result === 'failed',
    );
  }

  assumptions(): Promise<AssumptionStatus[]> {
    return this.client.get(`/gateway/v1/providers/${this.folder.state.provider}/assumptions`);
  }

  /** A line takes one order at a time, and only once it has been delivered. */
  private heldUp(scenario: Scenario): Standing | undefined {
    const { name, line } = scenario;
    if (line === undefined || this.folder.open(name).order) return undefined;
    const resultOf = (other: string): Standing['result'] => this.folder.open(other).standing.result;
    if (this.ended.get(line)?.result !== 'passed' && resultOf(line) !== 'waiting')
      return { result: 'skipped', found: `It needs the line of ${line}, which has not passed.` };
    const first = this.scenarios
      .slice(0, this.scenarios.indexOf(scenario))
      .findLast((other) => (other.name === line || other.line === line) && resultOf(other.name) === 'waiting');
    return first && { result: 'waiting', found: `It follows ${first.name}.` };
  }

  private async play(scenario: Scenario, provider: ProviderStatus): Promise<Standing> {
    const standing = this.ended.get(scenario.name) ?? (await this.player.play(scenario));
    if (standing.result !== 'waiting') this.ended.set(scenario.name, standing);
    const orderId = this.folder.open(scenario.name).order?.id;
    return orderId === undefined ? standing : withTroubles(standing, orderId, provider, this.client);
  }
}

/** An order can end as expected although the gateway has misread something on the way. */
function withContradictions(standing: Standing, broken: readonly AssumptionStatus[]): Standing {
  if (broken.length === 0) return standing;
  const contradictions = broken.map(({ id }) => `The order contradicts the assumption ${id}.`);
  return {
    result: 'failed',
    expected: standing.result === 'failed' ? standing.expected : broken.map(({ text }) => text).join(' '),
    found: [standing.found, ...contradictions].filter(Boolean).join(' '),
  };
}
