export class EmbeddedPostgresError extends Error {
  override readonly name = 'EmbeddedPostgresError';
}

export const OR_EXTERNAL = 'or set DATABASE_URL to a Postgres of your own.';

const CURES: [symptom: RegExp, cure: string][] = [
  [/ENOSPC|No space left/, 'Free some disk space'],
  [/EACCES|EPERM|EROFS|ENOTDIR|EEXIST|Permission denied/, 'Point DATA_DIR at a folder that this user can write to'],
  [/configuration parameter|for parameter/, 'Correct that setting'],
  [/incompatible with server/, 'Upgrade the data with pg_upgrade, point DATA_DIR at a new folder'],
  [/look up effective user/, 'Run as a user who is listed in /etc/passwd'],
];

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function explain(error: unknown, dataDir: string): EmbeddedPostgresError {
  if (error instanceof EmbeddedPostgresError) return error;
  const cause = messageOf(error).trim().replace(/\.$/, '');
  const cure = CURES.find(([symptom]) => symptom.test(cause))?.[1] ?? 'Put that right and start again';
  return new EmbeddedPostgresError(`The embedded Postgres in ${dataDir} failed: ${cause}. ${cure}, ${OR_EXTERNAL}`, {
    cause: error,
  });
}

/** Runs `action`, taking the given system error codes as "no result". */
export function tolerating<T>(codes: string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
