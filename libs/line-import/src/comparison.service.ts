import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import {
  isLive,
  isWholeLine,
  LineKnowledgeService,
  LineResolver,
  ProductRepository,
  terminationDateOf,
  type LineKnowledge,
  type NamedLine,
} from '#inventory';
import { chunks, unlessEmpty } from '#model';
import { Providers, type Provider } from '#providers';
import type { Comparison, LineDifference } from './comparison.dto.js';
import { differences } from './differences.js';
import { inTurn, LINES_AT_ONCE, readLineFile, refuseIfAny, type RowLine, type Upload } from './line-file.js';

const ROOTS_AT_ONCE = 1000;

/** Holds a provider's list of its active lines against the inventory. It stores nothing. */
@Injectable()
export class ComparisonService {
  constructor(
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly resolver: LineResolver,
    private readonly products: ProductRepository,
    private readonly knowledge: LineKnowledgeService,
  ) {}

  compare(providerId: string, upload: Upload): Promise<Comparison> {
    const provider = this.providers.get(providerId);
    return inTurn(() => this.compareFile(provider, upload));
  }

  private async compareFile(provider: Provider, upload: Upload): Promise<Comparison> {
    const knowledge = this.knowledge.of(provider.id);
    const { lines, faults, warnings } = await readLineFile(upload, provider, {
      required: ['productId'],
      offerings: knowledge.offerings,
      isRetired: (id) => this.catalog.isRetired(id),
    });
    refuseIfAny(faults);
    const listed = new Set<string>();
    const found: LineDifference[] = [];
    for (const batch of chunks(lines, LINES_AT_ONCE)) {
      const ids = batch.map(({ productId }) => productId);
      const named = await this.resolver.findLines(ids, provider.id);
      const byName = new Map(named.map((each) => [each.name, each]));
      for (const { line } of named) listed.add(line.root.id);
      found.push(...batch.flatMap((stated) => differenceOf(stated, byName.get(stated.productId), knowledge) ?? []));
    }
    const same = lines.length - found.length;
    const all = found.concat(await this.onlyOurs(provider.id, listed, knowledge));
    return { lines: lines.length, same, differences: all, warning: unlessEmpty(warnings) };
  }

  private async onlyOurs(
    provider: string,
    listed: ReadonlySet<string>,
    knowledge: LineKnowledge,
  ): Promise<LineDifference[]> {
    const found: LineDifference[] = [];
    for (let after: string | undefined = '0'; after !== undefined;) {
      const page = await this.products.findLiveRoots(provider, after, ROOTS_AT_ONCE);
      for (const { record: root } of page) {
        if (listed.has(root.id) || !isWholeLine(root, knowledge)) continue;
        found.push({
          productId: root.id,
          kind: 'onlyOurs',
          ours: { status: root.status ?? 'active', offer: root.offer?.id },
        });
      }
      after = page.at(-1)?.seq;
    }
    return found;
  }
}

function differenceOf(
  stated: RowLine,
  held: NamedLine | undefined,
  knowledge: LineKnowledge,
): LineDifference | undefined {
  const { productId, row } = stated;
  if (!held) return { productId, kind: 'onlyTheirs', row };
  const { product, line } = held;
  if (!isLive(product)) {
    const ours = { status: product.status, terminationDate: terminationDateOf(product) };
    return { productId, kind: 'endedButListed', row, ours, theirs: { status: 'active' } };
  }
  const cells = differences(stated, line, knowledge).filter(({ ours }) => ours !== undefined);
  const [ours, theirs] = (['ours', 'theirs'] as const).map((side) =>
    Object.fromEntries(cells.map((cell) => [cell.column, cell[side]])),
  );
  return cells.length > 0 ? { productId, kind: 'differs', row, ours, theirs } : undefined;
}
