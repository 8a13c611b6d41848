#!/usr/bin/env node
import 'reflect-metadata';
import { program } from 'commander';
import type { Env, EnvFile } from '#platform';
import { VERSION } from './package.js';

/** How long the exit waits for a reader of the output that has fallen behind. */
const LAST_OUTPUT_MS = 5000;

// Commands load on demand, so that `serve` never loads a simulator and `--help` loads nothing.
const COMMANDS: [name: string, description: string, load: () => Promise<(env: Env, file: EnvFile) => Promise<void>>][] =
  [
    [
      'serve',
      'Run the gateway against the configured providers',
      async () => (await import('./commands/serve.js')).serve,
    ],
    [
      'sandbox',
      'Run the gateway on loopback with three simulated providers',
      async () => (await import('./commands/sandbox.js')).sandbox,
    ],
    ['migrate', 'Bring the database up to date', async () => (await import('./commands/migrate.js')).migrate],
    [
      'recover',
      'After a restore, keep what may have left since the backup from being sent twice',
      async () => (await import('./commands/recover.js')).recover,
    ],
    [
      'check',
      'Check settings, database, queue, providers and offers, ordering nothing',
      async () => (await import('./commands/check.js')).check,
    ],
  ];

program
  .name('order-gateway')
  .version(VERSION)
  .description('Settings come from the environment and from .env; .env.example lists them.');

for (const [name, description, load] of COMMANDS) {
  program
    .command(name)
    .description(description)
    .action(async () => {
      const { readEnvFile, STANDARD_OUTPUT, StartError } = await import('#platform');
      const { EmbeddedPostgresError } = await import('#embedded-postgres');
      try {
        const run = await load();
        await run(process.env, readEnvFile());
      } catch (error) {
        if (!(error instanceof StartError || error instanceof EmbeddedPostgresError)) throw error;
        console.error(error.message);
        process.exitCode = 1;
      }
      // A connection to a Redis that is away would keep the process alive.
      STANDARD_OUTPUT.flush();
      process.stdout.write('', () => process.exit());
      setTimeout(() => process.exit(), LAST_OUTPUT_MS);
    });
}

// As when the disk is full, or the output goes to `head`.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

await program.parseAsync();
