export * from './inventory.module.js';
export { INVENTORY_API } from './product-document.js';
export { fromReport } from './product-news.js';
export * from './product-store.js';
export * from './product.dto.js';
export * from './provider-inventory.js';
export * from './read-products.js';
