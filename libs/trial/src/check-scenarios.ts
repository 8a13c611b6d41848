import { objects, text, type Dialect, type Scenario, type ScenarioStep } from '#adapter';
import type { ProviderStatus } from '#dispatch';
import type { Fault, JsonObject, Warning } from '#model';
import { draftOrder, draftTask, workingDayAfter } from '#planning';
import type { Flaw } from '#platform';
import { Refused, type GatewayClient } from './gateway-client.js';
import { filled } from './placeholders.js';
import { taskOf } from './task-step.js';

type Path = Flaw['path'];

interface Context {
  client: GatewayClient;
  provider: ProviderStatus;
  dialect: Dialect;
  scenarios: readonly Scenario[];
  /** Whether a scenario's order has been placed already, so that its file no longer counts. */
  isPlaced: (name: string) => boolean;
}

/** Everything that can be known to be wrong with the scenarios before an order is placed. It sends the provider nothing. */
export async function checkScenarios(context: Context): Promise<Flaw[]> {
  const flaws: Flaw[] = [];
  for (const [index, scenario] of context.scenarios.entries()) {
    const earlier = context.scenarios.slice(0, index);
    const own = [
      ...nameFlaws(scenario, earlier),
      ...within(['order'], context.isPlaced(scenario.name) ? [] : await orderFlaws(scenario, earlier, context)),
      ...scenario.steps.flatMap((step, at) => within(['steps', at], stepFlaws(step, scenario, earlier, context))),
    ];
    flaws.push(...within(['scenarios', index], own));
  }
  return flaws;
}

function nameFlaws({ name, line }: Scenario, earlier: readonly Scenario[]): Flaw[] {
  const names = earlier.map((each) => each.name);
  const flaws: Flaw[] = [];
  if (names.includes(name)) flaws.push({ path: ['name'], message: 'An earlier scenario has this name.' });
  if (line !== undefined && !names.includes(line))
    flaws.push({
      path: ['line'],
      message: `This must name an earlier scenario: ${names.join(', ') || 'there is none'}.`,
    });
  return flaws;
}

/** An order on a line that is yet to be ordered cannot be previewed, so only its form is checked. */
async function orderFlaws(scenario: Scenario, earlier: readonly Scenario[], context: Context): Promise<Flaw[]> {
  const { client, provider, dialect } = context;
  const { body, flaws } = withStandIns(scenario.order, scenario, earlier, dialect);
  if (body.provider !== undefined && body.provider !== provider.id)
    flaws.push({ path: ['provider'], message: `This is a trial of ${provider.id}. Leave the provider out.` });
  const { reading } = draftOrder(body);
  reading.localise(dialect);
  flaws.push(...asFlaws([...reading.faults, ...reading.unknown]));
  if (flaws.length > 0 || scenario.line !== undefined) return flaws;
  try {
    await client.post('/gateway/v1/preview', { ...body, provider: provider.id });
    return [];
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return error.faults.length > 0 ? asFlaws(error.faults) : [{ path: [], message: error.message }];
  }
}

function stepFlaws(step: ScenarioStep, scenario: Scenario, earlier: readonly Scenario[], context: Context): Flaw[] {
  const { provider, dialect } = context;
  if ('lookUp' in step && !provider.capabilities.lookup)
    return [{ path: ['lookUp'], message: `${provider.id} cannot be asked about an order.` }];
  const task = taskOf(step);
  if (!task) return [];

  const { name, type, body: given } = task;
  const { body, flaws } = withStandIns(given, scenario, earlier, dialect);
  const { reading } = draftTask(type, { ...body, productOrder: { id: 'the order' } });
  reading.localise(dialect);
  flaws.push(...asFlaws([...reading.faults, ...reading.unknown]));
  const { changeKinds } = provider.capabilities;
  if (type === 'change' && flaws.length === 0 && !changeKinds.includes(reading.value.kind ?? ''))
    flaws.push({ path: ['kind'], message: `${provider.id} takes: ${changeKinds.join(', ') || 'no changes'}.` });
  return within([name], flaws);
}

/** Fills a body's placeholders well enough for it to be checked, and names those that could never be filled. */
function withStandIns(
  given: JsonObject,
  { line }: Scenario,
  earlier: readonly Scenario[],
  dialect: Dialect,
): { body: JsonObject; flaws: Flaw[] } {
  const ordered = earlier.find(({ name }) => name === line)?.order;
  const itemIds = objects(ordered?.productOrderItem).flatMap(({ id }) => text(id) ?? []);
  const flaws: Flaw[] = [];
  const body = filled(given, (placeholder, path) => {
    const fault = (message: string): number => flaws.push({ path: [...path], message });
    if (placeholder.kind === 'day') return workingDayAfter(Date.now(), placeholder.days, dialect);
    if (placeholder.kind === 'unknown')
      fault('Write ${day.N} with a number of days, or ${product.ID} with an item’s id.');
    else if (line === undefined) fault('To use a product, name the scenario that orders it in "line".');
    else if (ordered && !itemIds.includes(placeholder.itemId))
      fault(`The items of ${line} are: ${itemIds.join(', ')}.`);
    return 'stand-in';
  });
  return { body, flaws };
}

function asFlaws(faults: readonly (Fault | Warning)[]): Flaw[] {
  return faults.map(({ path, message }) => ({ path: path.split('/').slice(1), message }));
}

function within(parent: Path, flaws: readonly Flaw[]): Flaw[] {
  return flaws.map(({ path, message }) => ({ path: [...parent, ...path], message }));
}
