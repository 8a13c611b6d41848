import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { ConsentEntity } from './consent.entity.js';

@Injectable()
export class ConsentRepository {
  constructor(private readonly database: Database) {}

  async insert(consent: Omit<ConsentEntity, 'id' | 'at'>): Promise<void> {
    await this.database.manager.insert(ConsentEntity, consent);
  }

  /** Newest first. */
  page(page: { skip: number; take: number }): Promise<[ConsentEntity[], number]> {
    return this.database.manager.findAndCount(ConsentEntity, { order: { id: 'DESC' }, ...page });
  }
}
