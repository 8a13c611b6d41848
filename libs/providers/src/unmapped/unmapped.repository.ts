import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import { Database, type Transaction } from '#platform';
import { UnmappedEntity } from './unmapped.entity.js';

export type Sighting = Pick<UnmappedEntity, 'provider' | 'path'> & { orderId?: string };

/** A provider that puts ids in its attributes' names would otherwise grow the table without end. */
const MAX_PATHS = 1000;

// Rows are taken in one order, so that two processes cannot wait for each other.
const COUNT = `
  INSERT INTO unmapped_attribute AS held (provider, path, count, last_seen, order_id)
  SELECT provider, path, count(*), now(), max("orderId")
  FROM json_to_recordset($1::json) AS seen (provider text, path text COLLATE "C", "orderId" text) GROUP BY provider, path
  HAVING EXISTS (SELECT FROM unmapped_attribute u WHERE u.provider = seen.provider AND u.path = seen.path)
    OR (SELECT count(*) FROM unmapped_attribute u WHERE u.provider = seen.provider) < ${MAX_PATHS}
  ORDER BY provider, path
  ON CONFLICT (provider, path) DO UPDATE
    SET count = held.count + excluded.count, last_seen = now(), order_id = coalesce(excluded.order_id, held.order_id)`;

@Injectable()
export class UnmappedRepository {
  constructor(private readonly database: Database) {}

  async count(sightings: readonly Sighting[]): Promise<void> {
    await this.database.query(COUNT, [JSON.stringify(sightings)]);
  }

  page(provider: string, page: { skip: number; take: number }): Promise<[UnmappedEntity[], number]> {
    return this.database.manager.findAndCount(UnmappedEntity, {
      where: { provider },
      order: { count: 'DESC', path: 'ASC' },
      ...page,
    });
  }

  /** Forgets the order, and any path that has personal data for a name. */
  async eraseOrders(
    { manager }: Transaction,
    provider: string,
    orderIds: readonly string[],
    isPersonal: (text: string) => boolean,
  ): Promise<void> {
    const personal = (await manager.findBy(UnmappedEntity, { provider })).map(({ path }) => path).filter(isPersonal);
    if (personal.length > 0) await manager.delete(UnmappedEntity, { provider, path: Any(personal) });
    await manager.update(UnmappedEntity, { provider, orderId: Any(orderIds) }, { orderId: null });
  }
}
