import { once } from 'node:events';
import { chmodSync, rmSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { type DataFolder, readIfPresent, writeDurably } from './data-folder.js';
import { lastWords, launch, type Toolchain } from './launch.js';
import { choosePort, LOOPBACK } from './port.js';
import { birthmarkOf, commandLineOf, findProcesses, signal, waitUntil } from './processes.js';

export interface Server {
  pid: number;
  port: number;
  ready: boolean;
}

const START_TIMEOUT_MS = 300_000;
const STOP_TIMEOUT_MS = 20_000;
const MOMENT_MS = 2_000;
const START_ATTEMPTS = 5;

/** Someone took the port after we chose it, or a killed backend has not quite gone. */
const PASSING_FAULT = /could not create any TCP\/IP sockets|pre-existing shared memory block/;

/** The one message that Postgres answers without a login. */
const SSL_REQUEST = Buffer.from('0000000804d2162f', 'hex');

const DEFAULT_SETTINGS = {
  max_connections: '200',
  log_checkpoints: 'off',
  // The details of an error quote row values, which are customers' data.
  log_error_verbosity: 'terse',
};

/** Every process of the server shows this name, which tells it from a stranger that was given an old pid. */
function clusterName({ cluster }: DataFolder): string {
  const found = statSync(cluster, { bigint: true, throwIfNoEntry: false });
  return `order-gateway-${String(found?.dev)}-${String(found?.ino)}`;
}

function commandLinePattern(folder: DataFolder): RegExp {
  const name = clusterName(folder);
  return new RegExp(`^postgres: ${name}: |/postgres -c cluster_name=${name} `);
}

const pidFile = ({ cluster }: DataFolder): string => join(cluster, 'postmaster.pid');

export function runningServer(folder: DataFolder): Server | undefined {
  const [pid, , , port, , , , status] = (readIfPresent(pidFile(folder)) ?? '').split('\n');
  if (!commandLinePattern(folder).test(commandLineOf(Number(pid)))) return undefined;
  return { pid: Number(pid), port: Number(port), ready: status?.trim() === 'ready' };
}

/** A server killed a moment ago still looks alive, but will have gone by the time it fails to answer. */
export async function answeringServer(folder: DataFolder): Promise<Server | undefined> {
  const server = runningServer(folder);
  if (!server?.ready) return undefined;
  const socket = connect({ host: LOOPBACK, port: server.port, timeout: MOMENT_MS });
  await new Promise((resolve) => {
    for (const outcome of ['data', 'error', 'close', 'timeout']) socket.on(outcome, resolve);
    socket.write(SSL_REQUEST);
  });
  socket.destroy();
  return runningServer(folder);
}

/** Postgres's fast shutdown: roll back, checkpoint, exit. */
export function askToStop(server: Server): void {
  signal(server.pid, 'SIGINT');
}

/** Also clears what a killed server leaves behind: busy backends that hold its shared memory, and its pid file. */
export async function stopServer(folder: DataFolder): Promise<void> {
  const pattern = commandLinePattern(folder);
  const server = runningServer(folder);
  if (server) {
    askToStop(server);
    await waitUntil(() => !pattern.test(commandLineOf(server.pid)), STOP_TIMEOUT_MS);
  }
  const remains = findProcesses(pattern);
  const marks = remains.map(birthmarkOf);
  for (const pid of remains) signal(pid, 'SIGKILL');
  const gone = (): boolean => remains.every((pid, index) => !marks[index] || birthmarkOf(pid) !== marks[index]);
  if (!(await waitUntil(gone, STOP_TIMEOUT_MS))) throw new Error(`process ${remains.join(', ')} will not end`);
  // A dying process loses its command line before it lets go of its port.
  const last = server?.pid ?? Number.parseInt(readIfPresent(pidFile(folder)) ?? '');
  await waitUntil(() => commandLineOf(last) !== '' || birthmarkOf(last) === undefined, MOMENT_MS);
  rmSync(pidFile(folder), { force: true });
}

export async function startServer(
  folder: DataFolder,
  toolchain: Toolchain,
  settings: Record<string, string>,
): Promise<Server> {
  // Postgres insists on this mode, which a copy or a volume mount may have lost.
  chmodSync(folder.cluster, 0o700);
  for (let attempt = 1; ; attempt++) {
    const port = await choosePort(Number(readIfPresent(folder.port)));
    const all = { ...DEFAULT_SETTINGS, ...settings, port, listen_addresses: LOOPBACK, unix_socket_directories: '' };
    const child = launch(toolchain, 'postgres', folder.cluster, (path) => [
      ...['-c', `cluster_name=${clusterName(folder)}`, '-D', path],
      ...Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`]),
    ]);
    await once(child, 'spawn');
    child.unref();

    const ended = (): boolean => child.exitCode !== null || child.signalCode !== null;
    await waitUntil(() => ended() || runningServer(folder)?.ready === true, START_TIMEOUT_MS);
    const server = runningServer(folder);
    if (server?.ready) {
      writeDurably(folder.port, String(port), 0o644);
      return server;
    }
    if (!ended()) throw new Error(`it was not ready after ${START_TIMEOUT_MS / 1000} seconds (see ${folder.log})`);
    const reason = lastWords(toolchain);
    if (!PASSING_FAULT.test(reason) || attempt === START_ATTEMPTS) throw new Error(reason);
  }
}
