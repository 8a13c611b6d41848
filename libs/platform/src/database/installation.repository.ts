import type { Database } from './database.js';
import { InstallationEntity } from './installation.entity.js';

export class InstallationRepository {
  constructor(private readonly database: Database) {}

  async id(): Promise<string> {
    const [installation] = await this.database.manager.find(InstallationEntity);
    return installation?.id ?? '';
  }
}
