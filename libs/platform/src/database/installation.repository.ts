import { Injectable } from '@nestjs/common';
import { Database, isOutage, type Queryable } from './database.js';
import type { InstallationEntity } from './installation.entity.js';

type Connection = Pick<Queryable, 'query'>;

// Loading a dump writes the row anew, which shows in its `xmin`, also to connections that stay open meanwhile. So each
// statement that updates the row must include `SIGNED`.
const WAS_LOADED = 'coalesce(xmin::text <> written_by, false)';
const SIGNED = 'written_by = pg_current_xact_id()::xid::text';

/** A subquery for the number of the latest move, with which each order's command is marked and compared. */
export const LATEST_MOVE = `(SELECT move + ${WAS_LOADED}::int FROM installation)`;

// A promotion starts a new timeline, which the name of the WAL file begins with. `pg_control_checkpoint()` shows it
// only later.
const CLUSTER = `
  SELECT system_identifier || '/' || left(pg_walfile_name(pg_current_wal_lsn()), 8) AS cluster FROM pg_control_system()`;

const HERE = `concat_ws('/', $1::text, (SELECT oid FROM pg_database WHERE datname = current_database()))`;
const NOTE_FIRST_LOCATION = `UPDATE installation SET location = ${HERE}, ${SIGNED} WHERE location IS NULL`;
const MOVED = `moved_at = coalesce(moved_at, now()), ${SIGNED}`;
const NOTE_LOCATION = `
  UPDATE installation SET location = ${HERE}, move = greatest(move, $2) + 1, ${MOVED}
  WHERE location <> ${HERE} OR ${WAS_LOADED} OR move < $2`;

const STATE = `
  WITH noted AS (UPDATE installation SET move = move + 1, ${MOVED} WHERE ${WAS_LOADED} RETURNING id, move, moved_at)
  SELECT id, move, moved_at AS "movedAt" FROM (SELECT * FROM noted UNION ALL SELECT id, move, moved_at FROM installation) rows
  ORDER BY move DESC LIMIT 1`;

/** The server's cluster and timeline. Some managed services do not show them. */
export async function clusterOf(db: Connection): Promise<string | undefined> {
  try {
    return (await db.query<{ cluster: string }>(CLUSTER))[0]?.cluster;
  } catch (error) {
    if (isOutage(error)) throw error;
    return undefined;
  }
}

/**
 * Returns what each new connection runs before it is used. It counts a move if the database is not where it last was,
 * or knows of fewer moves than this process has seen, as an old primary does that has taken over again.
 */
export function locationWatcher(): (connection: Connection) => Promise<void> {
  let seen = 0;
  return async (connection) => {
    const cluster = await clusterOf(connection);
    await connection.query(NOTE_FIRST_LOCATION, [cluster]);
    await connection.query(NOTE_LOCATION, [cluster, seen]);
    const [row] = await connection.query<{ move: number }>('SELECT move FROM installation');
    seen = Math.max(seen, row?.move ?? 0);
  };
}

@Injectable()
export class InstallationRepository {
  constructor(private readonly database: Database) {}

  /** It first counts a move if a dump has been loaded under the connections that are open. */
  async get(): Promise<Pick<InstallationEntity, 'id' | 'move' | 'movedAt'>> {
    const [row] = await this.database.query<InstallationEntity>(STATE);
    if (!row) throw new Error('the table "installation" is empty, as it is while a dump is being loaded');
    return row;
  }

  /** For a move that leaves no trace, such as a disk snapshot that is rolled back. */
  async countMove(): Promise<void> {
    await this.database.query(`UPDATE installation SET move = ${LATEST_MOVE} + 1, ${MOVED}`);
  }

  /** It does nothing if there has been a further move. */
  async markRecovered(move: number): Promise<void> {
    await this.database.query(
      `UPDATE installation SET moved_at = NULL, ${SIGNED} WHERE move = $1 AND NOT ${WAS_LOADED}`,
      [move],
    );
  }

  /** Whether some gateway has been connected to this database since before this process began. */
  async isUsedByOthers(): Promise<boolean> {
    const rows = await this.database.query(
      `SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'order-gateway'
       AND backend_start < now() - make_interval(secs => $1)`,
      [process.uptime()],
    );
    return rows.length > 0;
  }
}
