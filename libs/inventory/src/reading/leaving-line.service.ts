import { Injectable } from '@nestjs/common';
import { unlessEmpty, viewOrder, type Order, type Report } from '#model';
import type { Queryable } from '#platform';
import { isLive } from '../lines/installed-product.js';
import { LineKnowledgeService } from './line-knowledge.service.js';
import { valuesOf } from './line-references.js';
import { LineResolver } from './line.resolver.js';

/** A provider's own termination may name only the line. This gives it the line's customer and address. */
@Injectable()
export class LeavingLineService {
  constructor(
    private readonly resolver: LineResolver,
    private readonly knowledge: LineKnowledgeService,
  ) {}

  async withLine(db: Queryable, order: Order, report: Report): Promise<Report> {
    const item = report.items?.find((each) => each.item?.action === 'delete');
    if (order.origin !== 'provider' || !item) return report;
    const view = viewOrder(order);
    const lacksCustomer = ![...(view.relatedParty ?? []), ...(report.parties ?? [])].some(
      ({ role }) => role === 'customer',
    );
    const lacksPlace = ![...view.productOrderItem, ...(report.items ?? [])].some(({ product }) => product?.place);
    if (!lacksCustomer && !lacksPlace) return report;

    const { identifiedBy = [], referencedBy = [] } = this.knowledge.of(order.provider).rules;
    const values = valuesOf([...identifiedBy, ...referencedBy], item.characteristics);
    const named = await this.resolver.findLines([item.productId ?? [], values].flat(), order.provider, db);
    const root = named.map(({ line }) => line.root).find(isLive);
    const customers = lacksCustomer ? (root?.parties?.list.filter(({ role }) => role === 'customer') ?? []) : [];
    const placed = lacksPlace && root?.place ? { ...item, product: { ...item.product, place: root.place } } : item;
    return {
      ...report,
      parties: unlessEmpty([...(report.parties ?? []), ...customers]),
      items: report.items?.map((each) => (each === item ? placed : each)),
    };
  }
}
