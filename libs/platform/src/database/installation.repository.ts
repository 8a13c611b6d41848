import type { Database } from './database.js';
import { InstallationEntity } from './installation.entity.js';

export class InstallationRepository {
  constructor(private readonly database: Database) {}

  async id(): Promise<string> {
    const [installation] = await this.database.manager.find(InstallationEntity);
    return installation?.id ?? '';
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
