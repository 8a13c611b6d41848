import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { readBody } from '#input';
import { NotFound } from '#model';
import { Database, newId } from '#platform';
import { Providers } from '#providers';
import { attentionKeys } from './attention-keys.js';
import { CallbackClient } from './callback-client.js';
import { EventSubscriptionInput, type EventSubscription } from './hub.dto.js';
import { readSubscriptionQuery } from './subscription-query.js';
import { StoredSubscription } from './subscription.entity.js';

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

export function noSuchSubscription(): never {
  throw new NotFound('There is no subscription with this id.');
}

@Injectable()
export class Subscriptions {
  constructor(
    private readonly database: Database,
    private readonly client: CallbackClient,
    private readonly providers: Providers,
    private readonly attention: AttentionDesk,
  ) {}

  async register(body: unknown, createdBy: string): Promise<EventSubscription> {
    const { callback, query } = readBody(EventSubscriptionInput, body);
    this.client.check(callback);
    const filter = readSubscriptionQuery(
      query,
      this.providers.all.map(({ id }) => id),
    );
    const [id, secret] = [newId(), newSecret()];
    await this.database.manager.insert(StoredSubscription, {
      id,
      callback,
      query,
      ...filter,
      secret,
      createdBy,
      failures: 0,
    });
    return { id, callback: withoutCredentials(callback), query, secret, createdBy, pending: 0, failed: 0 };
  }

  async list(id?: string): Promise<EventSubscription[]> {
    const found = await this.database.manager.find(StoredSubscription, {
      where: id === undefined ? {} : { id },
      order: { id: 'ASC' },
    });
    const count = (status: string): string =>
      `(SELECT count(*)::int FROM delivery WHERE subscription_id = s.id AND status = '${status}') AS ${status}`;
    const counts = await this.database.query<{ id: string; pending: number; failed: number }>(
      `SELECT id, ${count('pending')}, ${count('failed')} FROM subscription s WHERE id = ANY($1)`,
      [found.map((subscription) => subscription.id)],
    );
    return found.map(({ id, callback, query, createdBy, problem }) => {
      const { pending = 0, failed = 0 } = counts.find((row) => row.id === id) ?? {};
      return {
        id,
        callback: withoutCredentials(callback),
        query: query ?? undefined,
        createdBy,
        pending,
        failed,
        problem: problem ?? undefined,
      };
    });
  }

  async get(id: string): Promise<EventSubscription> {
    return (await this.list(id))[0] ?? noSuchSubscription();
  }

  async rotate(id: string): Promise<EventSubscription> {
    const secret = newSecret();
    await this.database.query(
      'UPDATE subscription SET old_secret = secret, secret = $2, rotated_at = now() WHERE id = $1',
      [id, secret],
    );
    return Object.assign(await this.get(id), { secret });
  }

  remove(id: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const { affected } = await transaction.manager.delete(StoredSubscription, { id });
      if (!affected) noSuchSubscription();
      await transaction.query('DELETE FROM delivery WHERE subscription_id = $1', [id]);
      await this.attention.close(transaction, Object.values(attentionKeys(id)));
    });
  }
}

/** A CRM may guard its callback with a password, or a token in the query string. */
function withoutCredentials(callback: string): string {
  return callback
    .replace(/^(\w+:\/\/)[^/?#]*@/, '$1***@')
    .replace(/([?&][^=&]*(?:key|token|secret|password|sig|code|auth)[^=&]*=)[^&]*/gi, '$1***');
}
