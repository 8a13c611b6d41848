import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { handOver } from './account.js';
import { type DataFolder, moveDurably, writeDurably } from './data-folder.js';
import { tolerating } from './errors.js';
import { lastWords, launch, type Toolchain } from './launch.js';

const DRAFT = 'initdb-';

const OPTIONS = [
  '--username=postgres',
  '--auth=scram-sha-256',
  '--encoding=UTF8',
  // Unicode case rules that do not depend on the locales installed.
  '--locale=C',
  '--locale-provider=builtin',
  '--builtin-locale=C.UTF-8',
];

export function discardDrafts({ root }: DataFolder): void {
  for (const name of readdirSync(root).filter((entry) => entry.startsWith(DRAFT))) {
    // An orphaned initdb may still be writing there; a later start then finishes the job.
    tolerating(['ENOTEMPTY'], () => rmSync(join(root, name), { recursive: true, force: true }));
  }
}

/** Built aside and then renamed, so that a cluster which exists is a complete one. */
export async function createCluster(folder: DataFolder, toolchain: Toolchain): Promise<void> {
  const password = randomBytes(24).toString('hex');
  writeDurably(folder.password, password, 0o600);

  const draft = mkdtempSync(join(folder.root, DRAFT));
  try {
    writeFileSync(join(draft, 'password'), password, { mode: 0o600 });
    if (toolchain.account) handOver(draft, toolchain.account);
    const initdb = launch(toolchain, 'initdb', draft, (path) => [
      `--pgdata=${path}/cluster`,
      `--pwfile=${path}/password`,
      ...OPTIONS,
    ]);
    await once(initdb, 'exit');
    if (initdb.exitCode !== 0) throw new Error(lastWords(toolchain));
    moveDurably(join(draft, 'cluster'), folder.cluster);
  } finally {
    discardDrafts(folder);
  }
}
