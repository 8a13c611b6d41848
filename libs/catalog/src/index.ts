export { buildFor, Catalog } from './catalog.js';
export * from './configure.js';
export * from './load.js';
export * from './offer.dto.js';
export { type Build, HANDED_ON, type Offer } from './schema.js';
