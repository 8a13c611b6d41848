import { stringify } from 'yaml';
import { z } from 'zod';
import type { Dialect, Scenario, ScenarioStep } from '#adapter';
import { ACTION_KINDS, ORDER_STATES } from '#model';
import { readYamlFile, StartError, type Flaw } from '#platform';

const MAX_SCENARIOS = 100;
const MAX_STEPS = 50;

const oneOf = <const Choices extends readonly string[]>(choices: Choices): z.ZodType<Choices[number]> =>
  z.enum(choices, `This must be one of: ${choices.join(', ')}.`);
const body = z.record(z.string(), z.unknown(), 'Write this as attributes and their values, as in the API’s body.');
/** A key with nothing after it is null. */
const optionalBody = z.preprocess((value) => value ?? {}, body);
/** YAML reads a code or a name of digits as a number. */
const word = z
  .union([z.string(), z.number().transform(String)], 'This is required, and must be text.')
  .pipe(z.string().trim().min(1, 'This must not be blank.').max(100));

const STEPS = {
  expect: oneOf(ORDER_STATES),
  providerState: word,
  reason: word,
  question: oneOf(ACTION_KINDS),
  cancel: optionalBody,
  cancelRefused: optionalBody,
  change: body,
  lookUp: z.literal(true, 'Write "lookUp: true".'),
};
const ONE_STEP = `A step is exactly one of: ${Object.keys(STEPS).join(', ')}.`;

const step = z
  .strictObject(STEPS, ONE_STEP)
  .partial()
  .refine((given) => Object.keys(given).length === 1, ONE_STEP)
  .transform((given) => given as ScenarioStep);

const scenario = z.strictObject({
  name: word,
  line: word.optional(),
  order: body,
  steps: z.array(step, 'Give a list of steps.').min(1, 'Give at least one step.').max(MAX_STEPS),
});

const NO_SCENARIOS = 'Give "scenarios:" with a list of at least one. "trial --template" prints a file to start from.';
const scenarioFile = z.strictObject(
  { scenarios: z.array(scenario, NO_SCENARIOS).min(1, NO_SCENARIOS).max(MAX_SCENARIOS) },
  NO_SCENARIOS,
);

/** Scenarios, with the means to say where a flaw in them is. A flaw's path begins with `scenarios`. */
export interface ScenarioSource {
  scenarios: readonly Scenario[];
  locate: (flaws: Flaw[]) => string[];
}

/** Without a file, the dialect's own. */
export function readScenarios(file: string | undefined, dialect: Dialect): ScenarioSource {
  if (file === undefined) {
    if (dialect.scenarios.length === 0)
      throw new StartError(`${dialect.title} has no scenarios of its own. Give --file.`);
    const locate = (flaws: Flaw[]): string[] => flaws.map(({ path, message }) => `${path.join('.')}: ${message}`);
    return { scenarios: dialect.scenarios, locate };
  }
  const { data, faults, locate } = readYamlFile('The scenario file', file, scenarioFile, () => []);
  if (!data) throw faultyScenarios(faults);
  return { scenarios: data.scenarios, locate };
}

export function faultyScenarios(faults: readonly string[]): StartError {
  const lines = faults.map((fault) => `  - ${fault}`);
  return new StartError(`The scenarios are not valid, so nothing was sent:\n${lines.join('\n')}`);
}

export function scenarioTemplate({ title, scenarios }: Dialect): string {
  const advice = [
    `# Scenarios for ${title}. docs/onboarding.md explains the steps.`,
    '# Put in the addresses, offerings and ids that the provider gave you for each case, and remove the [sandbox:…] tags.',
  ];
  return `${advice.join('\n')}\n${stringify({ scenarios }, { aliasDuplicateObjects: false, version: '1.1' })}`;
}
