import { Injectable } from '@nestjs/common';
import { pageOf, type Paging } from '#input';
import { generalPath, type JsonObject } from '#model';
import { Batcher, Logger, messageOf } from '#platform';
import type { Page } from '#query';
import { Providers } from '../provider.js';
import type { UnmappedAttribute } from './unmapped.dto.js';
import { UnmappedRepository, type Sighting } from './unmapped.repository.js';

const MAX_PATHS_AT_ONCE = 100;

/** Counts the attributes that each provider sends and its adapter does not know. */
@Injectable()
export class UnmappedService {
  private readonly counts = new Batcher<Sighting[], void>(async (batch) => {
    await this.attributes.count(batch.flat());
    return batch.map(() => undefined);
  });

  constructor(
    private readonly attributes: UnmappedRepository,
    private readonly providers: Providers,
    private readonly logger: Logger,
  ) {}

  /**
   * Call it after the commit. In the order's transaction, an attribute that is on every notification would make all
   * orders wait for one row. So a crash can lose a count, but never a value.
   */
  count(provider: string, unmapped: JsonObject | undefined, orderId?: string): void {
    const paths = [...new Set(Object.keys(unmapped ?? {}).map(generalPath))].slice(0, MAX_PATHS_AT_ONCE);
    if (paths.length === 0) return;
    this.counts
      .add(paths.map((path) => ({ provider, path, orderId })))
      .catch((error: unknown) =>
        this.logger.warn({ provider, problem: messageOf(error) }, 'unmapped attributes were not counted'),
      );
  }

  async list(providerId: string, paging: Paging): Promise<Page<UnmappedAttribute>> {
    const [found, total] = await this.attributes.page(this.providers.get(providerId).id, pageOf(paging));
    const rows = found.map(({ path, count, lastSeen, orderId }) => ({
      path,
      count: Number(count),
      lastSeen: lastSeen.toISOString(),
      orderId: orderId ?? undefined,
    }));
    return { rows, total };
  }
}
