import { Injectable } from '@nestjs/common';
import { Conflict } from '#model';
import { OrderStore, type NewTimelineEntry } from '#orders';
import { Providers } from '#providers';
import type { LookupTest } from './lookup-test.dto.js';
import { LookupService, type LookupResult } from './lookup.service.js';
import { RequestWithheld } from './provider-call.service.js';

/**
 * Makes, on request, the look-up that the gateway relies on when a reply is lost. Otherwise nobody would learn that it
 * does not work before the day on which it is needed.
 */
@Injectable()
export class LookupTestService {
  constructor(
    private readonly lookups: LookupService,
    private readonly store: OrderStore,
    private readonly providers: Providers,
  ) {}

  /** It adds the exchange to the order's timeline, and changes nothing else. */
  async run(orderId: string): Promise<LookupTest> {
    const order = await this.store.get(orderId);
    const provider = this.providers.of(order);
    const { lookup } = provider.adapter;
    const params = { provider: provider.id };
    if (!lookup) throw new Conflict('unsupported', `${provider.id} cannot be asked about an order.`, { params });
    if (order.origin !== 'crm' || order.plan.adopted || order.progress.providerOrderId === undefined)
      throw new Conflict(
        'wrongMoment',
        'Only an order that the gateway has placed with its provider can be looked up.',
      );

    const entries: NewTimelineEntry[] = [];
    const isSettled = this.lookups.isSettled(provider, orderId);
    const found = await this.lookups
      .knownOrder({ provider, orderId, purpose: 'lookup' }, lookup, entries)
      .catch((error: unknown): LookupResult => {
        if (!(error instanceof RequestWithheld)) throw error;
        return { result: 'unproven', why: 'the provider is paused', requestFailed: true };
      });
    await this.store.change(orderId, () => ({ updates: [], entries }));
    if (found.result === 'found') return { result: 'found' };
    if (found.result === 'absent') return { result: isSettled ? 'notFound' : 'notYet', problem: 'its list was empty' };
    return { result: found.requestFailed ? 'notYet' : 'notFound', problem: found.why };
  }
}
