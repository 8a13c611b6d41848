export { ProviderInventoryService } from './asking/provider-inventory.service.js';
export { LineCorrectionService } from './correcting/line-correction.service.js';
export { LineErasureService, linesOfOrder, type ErasedLines } from './correcting/line-erasure.service.js';
export { ProductPatch } from './correcting/product-patch.dto.js';
export { described, inventoryFact, withNotification } from './facts/inventory-fact.js';
export { OrderDeliveryService } from './facts/order-delivery.service.js';
export { ProductReportService } from './facts/product-report.service.js';
export { INVENTORY_ENTITIES, InventoryModule } from './inventory.module.js';
export { factId, namesIn, SOURCES, type Fact, type Mention } from './lines/fact.js';
export { lineWith, linesOf, type FoldedLine } from './lines/fold-line.js';
export {
  addedBy,
  endedTogether,
  holderOf,
  isLive,
  linesIn,
  namesOf,
  offerOf,
  startDateOf,
  terminationDateOf,
  type InstalledLine,
  type InstalledProduct,
} from './lines/installed-product.js';
export {
  describedBy,
  isAlwaysPart,
  isOneOf,
  isOneOff,
  isWholeLine,
  productsByItem,
  withUnnamedParts,
  type LineKnowledge,
} from './lines/parts.js';
export type { Holdings } from './lines/revise.js';
export { LeavingLineService } from './reading/leaving-line.service.js';
export { changesAt, stepsOf } from './reading/line-history.js';
export { LineKnowledgeService } from './reading/line-knowledge.service.js';
export { lineNamesIn, referencesOf, referencesOfLine, valuesOf } from './reading/line-references.js';
export { LineResolver, type NamedLine } from './reading/line.resolver.js';
export { documentOf, INVENTORY_API, presentedProduct, withLists } from './reading/product-document.js';
export { ProductQueryService } from './reading/product-query.service.js';
export { Consent, InventoryProduct, LookedUpProduct, ProductLookup } from './reading/product.dto.js';
export { LineAttentionService } from './storing/line-attention.service.js';
export { LINE_EVENT_INDEX, LineEventRepository } from './storing/line-event.repository.js';
export { LINE_EVENT_TYPES } from './storing/line-events.js';
export { LINE_SITES, LineRepository } from './storing/line.repository.js';
export { LineStore } from './storing/line.store.js';
export { OfferNameRepository } from './storing/offer-name.repository.js';
export { ProductClaimRepository } from './storing/product-claim.repository.js';
export { countLiveLinesByOffer, ProductRepository } from './storing/product.repository.js';
