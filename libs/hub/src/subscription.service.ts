import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { readBody } from '#input';
import { Forbidden, NotFound } from '#model';
import { Database, newId, type Role } from '#platform';
import { Providers } from '#providers';
import { attentionKeys } from './attention-keys.js';
import { CallbackService } from './callback.service.js';
import { DeliveryRepository } from './delivery.repository.js';
import { EventSubscriptionInput, type EventSubscription } from './hub.dto.js';
import { isSameSubscription, repeatWarning } from './same-subscription.js';
import { readSubscriptionQuery } from './subscription-query.js';
import { SubscriptionEntity, type HubApi } from './subscription.entity.js';
import { SubscriptionRepository } from './subscription.repository.js';

interface KeyHolder {
  name: string;
  role: Role;
}

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

export function noSuchSubscription(): never {
  throw new NotFound('There is no subscription with this id.');
}

@Injectable()
export class SubscriptionService {
  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly deliveries: DeliveryRepository,
    private readonly database: Database,
    private readonly client: CallbackService,
    private readonly providers: Providers,
    private readonly attention: AttentionService,
  ) {}

  async register(api: HubApi, body: unknown, createdBy: string): Promise<EventSubscription> {
    const { callback, query } = readBody(EventSubscriptionInput, body);
    this.client.check(callback);
    const filter = readSubscriptionQuery(
      query,
      this.providers.all.map(({ id }) => id),
      api,
    );
    const [id, secret] = [newId(), newSecret()];
    await this.subscriptions.insert({ id, api, callback, query, ...filter, secret, createdBy });
    // Looking after the insert means that of two requests at once, at least one sees the other.
    const others = (await this.subscriptions.findAll(api)).filter((other) => other.id !== id);
    const twin = others.find((other) => isSameSubscription(other, { callback, ...filter }));
    const warning = twin && [repeatWarning(twin.id)];
    return { id, callback: withoutCredentials(callback), query, secret, createdBy, pending: 0, failed: 0, warning };
  }

  async list(api: HubApi, by: KeyHolder): Promise<EventSubscription[]> {
    const listed: EventSubscription[] = [];
    for (const subscription of await this.subscriptions.findAll(api)) listed.push(await this.present(subscription, by));
    return listed;
  }

  async get(id: string, by: KeyHolder): Promise<EventSubscription> {
    return this.present((await this.subscriptions.find(id)) ?? noSuchSubscription(), by);
  }

  async rotate(id: string, by: KeyHolder): Promise<EventSubscription> {
    await this.checkOwner(id, by);
    const secret = newSecret();
    await this.subscriptions.rotateSecret(id, secret);
    return Object.assign(await this.get(id, by), { secret });
  }

  async remove(id: string, by: KeyHolder): Promise<void> {
    await this.checkOwner(id, by);
    return this.database.transaction(async (transaction) => {
      if (!(await this.subscriptions.delete(transaction, id))) noSuchSubscription();
      await this.deliveries.deleteOfSubscription(transaction, id);
      await this.attention.close(transaction, Object.values(attentionKeys(id)));
    });
  }

  private async checkOwner(id: string, { name, role }: KeyHolder): Promise<void> {
    const { isOwned, createdBy } = (await this.subscriptions.find(id)) ?? noSuchSubscription();
    if (isOwned && createdBy !== name && role !== 'operator')
      throw new Forbidden(
        `The key "${createdBy}" made this subscription. Only that key or an operator's can change it.`,
        { name: createdBy },
      );
  }

  private async present(
    { id, callback, query, createdBy, problem }: SubscriptionEntity,
    by: KeyHolder,
  ): Promise<EventSubscription> {
    return {
      id,
      callback: by.role === 'viewer' ? originOnly(callback) : withoutCredentials(callback),
      query: query ?? undefined,
      createdBy,
      pending: await this.deliveries.count(id, 'pending'),
      failed: await this.deliveries.count(id, 'failed'),
      problem: problem ?? undefined,
    };
  }
}

/** Any part of a path or a query may be the secret that lets a caller post to the CRM. */
function originOnly(callback: string): string {
  const { origin, href } = new URL(callback);
  return href === `${origin}/` ? origin : `${origin}/***`;
}

/** Masks the secrets with which a CRM may protect its callback URL: a password, or a token in the query string. */
function withoutCredentials(callback: string): string {
  return callback
    .replace(/^(\w+:\/\/)[^/?#]*@/, '$1***@')
    .replace(/([?&][^=&]*(?:key|token|secret|password|sig|code|auth)[^=&]*=)[^&]*/gi, '$1***');
}
