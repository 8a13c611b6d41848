import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Catalog } from '#catalog';
import { OfferNameRepository } from '#inventory';

/**
 * An offering that the catalogue lacks is taken for the provider's own. So the database remembers every name that the
 * catalogue has had, and an offer that has been removed is not sent to a provider.
 */
@Injectable()
export class OfferNameService implements OnModuleInit {
  constructor(
    private readonly catalog: Catalog,
    private readonly names: OfferNameRepository,
  ) {}

  async onModuleInit(): Promise<void> {
    const current = this.catalog.all.flatMap(({ id, parameters, options }) => [
      { kind: 'offer' as const, name: id },
      ...Object.keys({ ...parameters, ...options }).map((name) => ({ kind: 'setting' as const, name })),
    ]);
    const earlier = await this.names.remember(current);
    const named = (wanted: string): string[] => earlier.flatMap(({ kind, name }) => (kind === wanted ? name : []));
    this.catalog.recall({ offers: named('offer'), settings: named('setting') });
  }
}
