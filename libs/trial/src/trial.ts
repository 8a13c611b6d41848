import type { Attention } from '#attention';
import type { Dialect, Scenario } from '#adapter';
import type { ProviderStatus } from '#dispatch';
import type { Notification } from '#intake';
import { StartError } from '#platform';
import { settingsPrefix, type AssumptionStatus } from '#providers';
import type { GatewayClient } from './gateway-client.js';
import { ScenarioPlayer } from './scenario-player.js';
import type { Standing, TrialFolder } from './trial-folder.js';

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
  /** How each scenario's own steps stand in this run. A failure is looked at again in the next. */
  private readonly played = new Map<string, Standing>();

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
    for (const scenario of this.scenarios) {
      if ((this.played.get(scenario.name)?.result ?? 'waiting') !== 'waiting') continue;
      this.played.set(scenario.name, this.heldUp(scenario) ?? (await this.play(scenario, provider)));
    }
    const assumptions = await this.assumptions();
    for (const [name, standing] of this.played) {
      const state = this.folder.open(name);
      const broken = assumptions.filter(
        ({ status, orderId }) => status === 'contradicted' && orderId !== undefined && orderId === state.order?.id,
      );
      state.standing = withContradictions(standing, broken);
      if (standing.result === 'waiting') this.played.set(name, state.standing);
    }
    this.folder.save();
  }

  assumptions(): Promise<AssumptionStatus[]> {
    return this.client.get(`/gateway/v1/providers/${this.folder.state.provider}/assumptions`);
  }

  /** A line takes one order at a time, and only once it has been delivered. */
  private heldUp(scenario: Scenario): Standing | undefined {
    const { name, line } = scenario;
    if (line === undefined || this.folder.find(name)?.order) return undefined;
    const lineResult = this.played.get(line)?.result;
    if (lineResult === 'failed' || lineResult === 'skipped')
      return { result: 'skipped', found: `It needs the line of ${line}, which has not passed.` };
    const first = this.scenarios
      .slice(0, this.scenarios.indexOf(scenario))
      .findLast(
        (other) => (other.name === line || other.line === line) && this.played.get(other.name)?.result === 'waiting',
      );
    return first && { result: 'waiting', found: `It follows ${first.name}.` };
  }

  /** For a scenario that waits, adds what the gateway knows of the cause. */
  private async play(scenario: Scenario, { health }: ProviderStatus): Promise<Standing> {
    const standing = await this.player.play(scenario);
    const orderId = this.folder.find(scenario.name)?.order?.id;
    if (standing.result !== 'waiting' || orderId === undefined) return standing;
    const about = `orderId=${orderId}&limit=1`;
    const [unread] = await this.client.get<Notification[]>(`/gateway/v1/notifications?status=unreadable&${about}`);
    if (unread)
      return { ...standing, result: 'failed', found: `A notification cannot be read. ${unread.problem ?? ''}` };
    const [item] = await this.client.get<Attention[]>(`/gateway/v1/attention?${about}`);
    const trouble =
      health.failures > 0 && health.problem && `The last request to the provider failed: ${health.problem}.`;
    const found = [standing.found, item?.message ?? trouble, health.paused && 'The provider is paused.'];
    return { ...standing, found: found.filter(Boolean).join(' ') };
  }
}

/** An order can end as expected although the gateway has misread something on the way. */
function withContradictions(standing: Standing, broken: readonly AssumptionStatus[]): Standing {
  if (broken.length === 0) return standing;
  const contradictions = broken.map(({ id }) => `The order contradicts the assumption ${id}.`);
  return {
    result: 'failed',
    expected: standing.expected ?? broken.map(({ text }) => text).join(' '),
    found: [standing.found, ...contradictions].filter(Boolean).join(' '),
  };
}
