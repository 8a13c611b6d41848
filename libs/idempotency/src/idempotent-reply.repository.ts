import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database, type Transaction } from '#platform';
import { IdempotentReplyEntity } from './idempotent-reply.entity.js';

const REPLY_DAYS = 7;

// A request that never stored its reply has died with its process, and after a minute another may take its place.
const BEGIN = `
  INSERT INTO idempotent_reply AS held (key, fingerprint) VALUES ($1, $2)
  ON CONFLICT (key) DO UPDATE SET started_at = now(), fingerprint = $2
    WHERE held.reply IS NULL AND held.started_at < now() - interval '1 minute'
  RETURNING 1`;

@Injectable()
export class IdempotentReplyRepository {
  constructor(private readonly database: Database) {}

  /** True if the key is now this request's, to be followed by `finish` or `release`. */
  async begin(key: string, fingerprint: string): Promise<boolean> {
    return (await this.database.query(BEGIN, [key, fingerprint])).length > 0;
  }

  find(key: string): Promise<IdempotentReplyEntity | null> {
    return this.database.manager.findOneBy(IdempotentReplyEntity, { key });
  }

  async finish(key: string, reply: NonNullable<IdempotentReplyEntity['reply']>): Promise<void> {
    await this.database.manager.update(IdempotentReplyEntity, { key }, { reply });
  }

  async release(key: string): Promise<void> {
    await this.database.manager.delete(IdempotentReplyEntity, { key });
  }

  async deleteOld(most: number): Promise<void> {
    await this.database.query(
      `DELETE FROM idempotent_reply WHERE key IN (
         SELECT key FROM idempotent_reply WHERE started_at < now() - make_interval(days => $1) LIMIT $2)`,
      [REPLY_DAYS, most],
    );
  }

  /** A request whose reply is deleted counts as a new one. */
  async deleteMatching(transaction: Transaction, matches: (json: string) => boolean): Promise<void> {
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows: { key: string; reply: string }[] = await transaction.query(
        'SELECT key, reply::text FROM idempotent_reply WHERE key > $1 AND reply IS NOT NULL ORDER BY key LIMIT 200',
        [after],
      );
      const keys = rows.filter(({ reply }) => matches(reply)).map(({ key }) => key);
      if (keys.length > 0) await transaction.manager.delete(IdempotentReplyEntity, { key: In(keys) });
      after = rows.at(-1)?.key;
    }
  }
}
