import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { Database, type Transaction } from '#platform';
import { InboxDismissalEntity } from './inbox-dismissal.entity.js';

@Injectable()
export class InboxDismissalRepository {
  constructor(private readonly database: Database) {}

  /** Those of these items that have been dismissed. */
  async among(itemIds: readonly string[]): Promise<Set<string>> {
    const rows = await this.database.manager.findBy(InboxDismissalEntity, { itemId: Any(itemIds) });
    return new Set(rows.map(({ itemId }) => itemId));
  }

  /** False if it had been dismissed already. */
  async add(transaction: Transaction, itemId: string): Promise<boolean> {
    const statement = 'INSERT INTO inbox_dismissal (item_id) VALUES ($1) ON CONFLICT DO NOTHING RETURNING 1';
    return (await transaction.query(statement, [itemId])).length > 0;
  }
}
