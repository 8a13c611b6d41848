export { InventoryModule } from './inventory.module.js';
export { INVENTORY_API } from './product-document.js';
export { fromReport } from './product-news.js';
export { ProductStore } from './product-store.js';
export { Consent, InventoryProduct, LookedUpProduct, ProductImport, ProductLookup } from './product.dto.js';
export { ProviderInventory } from './provider-inventory.js';
export { ReadProducts } from './read-products.js';
