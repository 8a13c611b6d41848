import { Injectable } from '@nestjs/common';
import { Database, isOutage, type Queryable } from './database.js';
import { InstallationEntity } from './installation.entity.js';

/** A subquery for the number of the latest move, with which each order's command is marked and compared. */
export const LATEST_MOVE = '(SELECT move FROM installation)';

// A promotion starts a new timeline, which the name of the WAL file begins with. `pg_control_checkpoint()` shows it
// only later.
const CLUSTER = `
  SELECT system_identifier || '/' || left(pg_walfile_name(pg_current_wal_lsn()), 8) AS cluster FROM pg_control_system()`;

// A dump that is restored on the same cluster gets a new id for the database, or at least for each table.
const NOTE_LOCATION = `
  UPDATE installation SET location = here.location, move = move + (installation.location IS NOT NULL)::int,
    moved_at = coalesce(moved_at, CASE WHEN installation.location IS NOT NULL THEN now() END)
  FROM (
    SELECT concat_ws('/', $1::text, oid, 'installation'::regclass::oid) AS location
    FROM pg_database WHERE datname = current_database()) here
  WHERE installation.location IS DISTINCT FROM here.location`;

/** The server's cluster and timeline. Some managed services do not show them. */
export async function clusterOf(db: Pick<Queryable, 'query'>): Promise<string | undefined> {
  try {
    return (await db.query<{ cluster: string }>(CLUSTER))[0]?.cluster;
  } catch (error) {
    if (isOutage(error)) throw error;
    return undefined;
  }
}

/** Counts a move if the database is not where it last was. Each new connection does this before it is used. */
export async function noteLocation(connection: Pick<Queryable, 'query'>): Promise<void> {
  await connection.query(NOTE_LOCATION, [await clusterOf(connection)]);
}

@Injectable()
export class InstallationRepository {
  constructor(private readonly database: Database) {}

  get(): Promise<InstallationEntity> {
    return this.database.manager.findOneByOrFail(InstallationEntity, {});
  }

  /** For a move that leaves no trace in the location, such as a disk snapshot that is rolled back. */
  async countMove(): Promise<void> {
    await this.database.query('UPDATE installation SET move = move + 1, moved_at = coalesce(moved_at, now())');
  }

  /** It does nothing if there has been a further move. */
  async markRecovered(move: number): Promise<void> {
    await this.database.query('UPDATE installation SET moved_at = NULL WHERE move = $1', [move]);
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
