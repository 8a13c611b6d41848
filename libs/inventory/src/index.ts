export type { InstalledProduct } from './installed-product.js';
export { INVENTORY_ENTITIES, InventoryModule } from './inventory.module.js';
export { InventoryService } from './inventory.service.js';
export { INVENTORY_API } from './product-document.js';
export { ProductQueryService } from './product-query.service.js';
export { fromReport } from './product-updates.js';
export { Consent, InventoryProduct, LookedUpProduct, ProductImport, ProductLookup } from './product.dto.js';
export { ProductRepository } from './product.repository.js';
export { ProviderInventoryService } from './provider-inventory.service.js';
