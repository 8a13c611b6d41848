import { Injectable } from '@nestjs/common';
import { AttentionService, attentionStatement, type NewAttentionItem } from '#attention';
import { Database } from '#platform';
import { AssumptionService, Providers } from '#providers';

/** Keeps an attention item open for each contradicted assumption that could lose or double an order. */
@Injectable()
export class ContradictionService {
  constructor(
    private readonly assumptions: AssumptionService,
    private readonly providers: Providers,
    private readonly attention: AttentionService,
    private readonly database: Database,
  ) {}

  async check(): Promise<void> {
    const items: NewAttentionItem[] = [];
    for (const provider of this.providers.ids()) {
      for (const { id, text, remedy, status, risksOrders } of await this.assumptions.list(provider)) {
        if (status !== 'contradicted' || !risksOrders) continue;
        const said = attentionStatement('assumptionContradicted', { provider, assumption: id, text, remedy });
        items.push({ ...said, key: `assumption:${provider}:${id}`, provider });
      }
    }
    await this.attention.keepOnly(this.database, 'providerDiffers', items);
  }
}
