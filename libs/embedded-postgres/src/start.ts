import { existsSync, mkdirSync } from 'node:fs';
import { accountFor } from './account.js';
import { atExit } from './at-exit.js';
import { findBinaries } from './binaries.js';
import { claim, claimants, exclusively } from './claims.js';
import { createCluster, discardDrafts } from './create-cluster.js';
import { type DataFolder, dataFolderAt, readIfPresent } from './data-folder.js';
import { EmbeddedPostgresError, explain } from './errors.js';
import { LOOPBACK } from './port.js';
import { answeringServer, askToStop, runningServer, type Server, startServer, stopServer } from './server.js';

interface Options {
  dataDir: string;
  /** Extra postgresql.conf settings. A server that is already in use keeps the ones it has. */
  settings?: Record<string, string>;
}

export interface EmbeddedPostgres {
  url: string;
  /** The postmaster's. */
  pid: number;
  /** Stops the server, unless someone else is still using it. */
  stop(): Promise<void>;
}

/** This process's uses of a server, each with its way out. */
const uses = new Set<{ root: string; leave(): void }>();

function isInUse(folder: DataFolder): boolean {
  return claimants(folder.users).length > 0;
}

function joinUsers(folder: DataFolder): () => void {
  const release = claim(folder.users);
  const cancelExitDuty = atExit(() => {
    release();
    const server = runningServer(folder);
    if (server && !isInUse(folder)) askToStop(server);
  });
  const use = {
    root: folder.root,
    leave(): void {
      uses.delete(use);
      cancelExitDuty();
      release();
    },
  };
  uses.add(use);
  return () => use.leave();
}

async function startAfresh(folder: DataFolder, settings: Record<string, string>): Promise<Server> {
  const account = accountFor(folder.cluster);
  const toolchain = { account, bin: findBinaries(account, folder.root), log: folder.log };
  discardDrafts(folder);
  // An orphan is replaced rather than adopted, so that today's binaries and settings apply.
  if (existsSync(folder.cluster)) await stopServer(folder);
  else await createCluster(folder, toolchain);
  return startServer(folder, toolchain, settings);
}

function urlOf(folder: DataFolder, { port }: Server): string {
  const password = readIfPresent(folder.password)?.trim();
  if (password) return `postgres://postgres:${encodeURIComponent(password)}@${LOOPBACK}:${port}/postgres`;
  throw new EmbeddedPostgresError(
    `The embedded Postgres's password file ${folder.password} is missing or empty. Restore it from a backup, or point DATA_DIR at a new folder to start with no data.`,
  );
}

async function open(folder: DataFolder, settings: Record<string, string>): Promise<EmbeddedPostgres> {
  const shared = isInUse(folder) ? await answeringServer(folder) : undefined;
  // Our uses of a server that has died must not keep its successor running.
  if (!shared) for (const use of uses) if (use.root === folder.root) use.leave();

  const leave = joinUsers(folder);
  const close = async (): Promise<void> => {
    leave();
    if (!isInUse(folder)) await stopServer(folder);
  };
  try {
    const server = shared ?? (await startAfresh(folder, settings));
    let stopped: Promise<void> | undefined;
    return { url: urlOf(folder, server), pid: server.pid, stop: () => (stopped ??= locked(folder, close)) };
  } catch (error) {
    // The fault that stopped the start is the one to report.
    await close().catch(() => undefined);
    throw error;
  }
}

async function locked<T>(folder: DataFolder, work: () => Promise<T>): Promise<T> {
  try {
    mkdirSync(folder.root, { recursive: true, mode: 0o700 });
    return await exclusively(folder.lock, work);
  } catch (error) {
    throw explain(error, folder.root);
  }
}

/** Starts the Postgres kept in `dataDir`, or joins the processes already using it. The last to leave stops it. */
export function startEmbeddedPostgres({ dataDir, settings = {} }: Options): Promise<EmbeddedPostgres> {
  const folder = dataFolderAt(dataDir);
  return locked(folder, () => open(folder, settings));
}

/** Stops a server whose users have all been killed. */
export function stopOrphanedPostgres(dataDir: string): Promise<void> {
  const folder = dataFolderAt(dataDir);
  return locked(folder, async () => {
    if (!isInUse(folder) && existsSync(folder.cluster)) await stopServer(folder);
  });
}
