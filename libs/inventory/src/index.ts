export {
  beganAfter,
  holderOf,
  isLive,
  lastOrderOf,
  namesOf,
  partsBelow,
  type InstalledProduct,
  type ProductUpdate,
} from './installed-product.js';
export { INVENTORY_ENTITIES, InventoryModule } from './inventory.module.js';
export { InventoryService } from './inventory.service.js';
export { documentOf, INVENTORY_API, withLists } from './product-document.js';
export { ProductQueryService } from './product-query.service.js';
export { fromReport } from './product-updates.js';
export { Consent, InventoryProduct, LookedUpProduct, ProductLookup } from './product.dto.js';
export { ProductRepository } from './product.repository.js';
export { ProviderInventoryService } from './provider-inventory.service.js';
export { LineReferenceService } from './line-reference.service.js';
