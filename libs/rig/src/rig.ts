import { execFile, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startEmbeddedPostgres, type EmbeddedPostgres } from '#embedded-postgres';
import { StartError, type Env } from '#platform';
import { freePort } from './free-port.js';
import { until } from './until.js';

export const GATEWAY = join(import.meta.dirname, '../../../apps/gateway/src/main.js');

export class Process {
  child?: ChildProcess;

  constructor(
    private readonly launch: () => ChildProcess,
    private readonly port?: string,
  ) {}

  start(): this {
    this.child = this.launch();
    return this;
  }

  /** Waits until it answers on its port. False if it ends first. */
  async ready(): Promise<boolean> {
    const ended = (): boolean => this.child?.exitCode !== null;
    const answers = async (): Promise<boolean> => (await fetch(`http://127.0.0.1:${this.port ?? ''}/health/live`)).ok;
    return (await until(90_000, async () => ended() || answers())) && !ended();
  }

  /** From Linux's own count, since a busy process may be slow to say. */
  residentMegabytes(): number {
    return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${this.child?.pid ?? ''}/status`, 'utf8'))?.[1]) * 1024e-6;
  }

  async kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    const { child } = this;
    if (child?.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, 'exit');
  }
}

/** Real processes, Postgres and Redis on loopback, in a folder that goes when they do. */
export class Rig {
  readonly folder = mkdtempSync(join(tmpdir(), 'order-gateway-rig-'));
  /** The embedded Postgres's folder, and within that its files. */
  readonly dataDir = join(this.folder, 'postgres');
  readonly cluster = join(this.dataDir, 'cluster');
  private readonly processes: Process[] = [];
  private postgres?: EmbeddedPostgres;

  constructor() {
    for (const signal of ['SIGINT', 'SIGTERM'])
      process.once(signal, () => void this.close().finally(() => process.exit(130)));
  }

  async startPostgres(settings?: Record<string, string>): Promise<EmbeddedPostgres> {
    this.postgres = await startEmbeddedPostgres({ dataDir: this.dataDir, settings });
    return this.postgres;
  }

  /** An immediate shutdown, which needs crash recovery. It comes back at the same URL. */
  async crashPostgres(): Promise<void> {
    if (this.postgres) process.kill(this.postgres.pid, 'SIGQUIT');
    await this.postgres?.stop();
    await this.startPostgres();
  }

  /** Stops Postgres, and starts it again on these files in place of its own. */
  async replacePostgres(cluster: string): Promise<void> {
    await this.postgres?.stop();
    rmSync(this.cluster, { recursive: true });
    renameSync(cluster, this.cluster);
    await this.startPostgres();
  }

  /** Runs one of the gateway's commands to its end, and returns what it printed. */
  async command(name: string, env: Env): Promise<string> {
    return (await promisify(execFile)(process.execPath, [GATEWAY, name], { cwd: this.folder, env })).stdout;
  }

  /** It keeps nothing on disk, so a restart wipes it. */
  async startRedis(): Promise<{ url: string; redis: Process }> {
    if (spawnSync('redis-server', ['--version']).error) throw new StartError('This needs redis-server on the PATH.');
    const port = await freePort();
    const redis = this.run('redis-server', [
      '--bind',
      '127.0.0.1',
      '--port',
      String(port),
      '--save',
      '',
      '--maxmemory-policy',
      'noeviction',
    ]);
    return { url: `redis://127.0.0.1:${port}`, redis };
  }

  /** Starts Node, and waits until it answers on `env.PORT`. */
  async serve(args: string[], env: Env): Promise<Process> {
    const started = this.run(process.execPath, args, env);
    if (await started.ready()) return started;
    throw new StartError(`${args.join(' ')} did not start.`);
  }

  async close(): Promise<void> {
    await Promise.all(this.processes.map((each) => each.kill()));
    await this.postgres?.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private run(command: string, args: string[], env: Env = {}): Process {
    const log = openSync(join(this.folder, 'log'), 'a');
    const started = new Process(
      () =>
        spawn(command, args, {
          cwd: this.folder,
          env: { PATH: process.env.PATH, ...env },
          stdio: ['ignore', log, 'inherit'],
        }),
      env.PORT,
    );
    this.processes.push(started);
    return started.start();
  }
}
