#!/bin/sh
//bin/sh -c :; exec node -- "$0" "$@"
// The line above is run by the shell. Without its `--`, Node takes the `--env-file` of `simulators` for its own option.

import 'reflect-metadata';
import { InvalidArgumentError, program } from 'commander';
import type { Env, EnvFile } from '#platform';
import type { SimulatorFlags } from './commands/simulators.js';
import type { TrialFlags } from './commands/trial.js';
import { VERSION } from './package.js';

/** How long the exit waits for a reader of the output that has fallen behind. */
const LAST_OUTPUT_MS = 5000;

type Command<Given extends unknown[]> = (env: Env, file: EnvFile, ...given: Given) => Promise<void>;

/** Commands load on demand, so that `serve` never loads a simulator and `--help` loads nothing. */
function running<Given extends unknown[]>(load: () => Promise<Command<Given>>): (...given: Given) => Promise<void> {
  return async (...given) => {
    const { readEnvFile, STANDARD_OUTPUT, StartError } = await import('#platform');
    const { EmbeddedPostgresError } = await import('#embedded-postgres');
    try {
      const run = await load();
      await run(process.env, readEnvFile(), ...given);
    } catch (error) {
      if (!(error instanceof StartError || error instanceof EmbeddedPostgresError)) throw error;
      console.error(error.message);
      process.exitCode = 1;
    }
    // A connection to a Redis that is away would keep the process alive.
    STANDARD_OUTPUT.flush();
    process.stdout.write('', () => process.exit());
    setTimeout(() => process.exit(), LAST_OUTPUT_MS);
  };
}

function wholeNumber(max: number): (given: string) => number {
  return (given) => {
    if (/^\d+$/.test(given) && Number(given) <= max) return Number(given);
    throw new InvalidArgumentError(`Give a whole number up to ${max}.`);
  };
}

function httpUrl(given: string): string {
  if (/^https?:\/\/[^?#@]+$/.test(given) && URL.canParse(given)) return given.replace(/\/+$/, '');
  throw new InvalidArgumentError('Give an address such as http://127.0.0.1:3000.');
}

program
  .name('order-gateway')
  .version(VERSION)
  .description('Settings come from the environment and from .env; .env.example lists them.');

program
  .command('serve')
  .description('Run the gateway against the configured providers')
  .action(running<[]>(async () => (await import('./commands/serve.js')).serve));

program
  .command('sandbox')
  .description('Run the gateway on loopback with three simulated providers')
  .option('--empty', 'start with no orders or lines, and keep nothing')
  .action(running<[{ empty?: boolean }]>(async () => (await import('./commands/sandbox.js')).sandbox));

program
  .command('simulators')
  .description('Run four simulated providers on loopback, for "serve" to use')
  .option('--port <number>', 'where they listen', wholeNumber(65_535), 3100)
  .option('--gateway <url>', 'where they send notifications (default: PUBLIC_URL)', httpUrl)
  .option('--env-file <path>', 'write the settings for "serve" there, instead of printing them')
  .option('--deviate <provider:name...>', 'make a simulator break these assumptions')
  .action(running<[SimulatorFlags]>(async () => (await import('./commands/simulators.js')).simulators));

program
  .command('trial')
  .description('Take a provider’s test environment through its processes, and write a report')
  .argument('<provider>', 'its id in the running gateway')
  .option('--file <path>', 'the scenarios, as YAML (default: the dialect’s own, which the simulators pass)')
  .option('--only <name>', 'run this scenario, and the one that orders its line')
  .option('--out <folder>', 'where the trial and its report are kept (default: trial-<provider>)')
  .option('--wait <seconds>', 'how long to wait for the provider in this run', wholeNumber(30 * 86_400), 300)
  .option('--again', 'place a new order for each scenario that has failed, or for --only')
  .option('--key <secret>', 'an operator’s key (default: the first in API_KEYS)')
  .option('--template', 'print the dialect’s own scenarios as a file to edit, and order nothing')
  .action(running<[string, TrialFlags]>(async () => (await import('./commands/trial.js')).trial));

program
  .command('migrate')
  .description('Bring the database up to date')
  .action(running<[]>(async () => (await import('./commands/migrate.js')).migrate));

program
  .command('recover')
  .description('After a restore, keep what may have left since the backup from being sent twice')
  .action(running<[]>(async () => (await import('./commands/recover.js')).recover));

program
  .command('check')
  .description('Check settings, database, queue, providers and offers, ordering nothing')
  .action(running<[]>(async () => (await import('./commands/check.js')).check));

// As when the disk is full, or the output goes to `head`.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

await program.parseAsync();
