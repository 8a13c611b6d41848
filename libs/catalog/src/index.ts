export { CatalogModule } from './catalog.module.js';
export { buildFor, namesUsedBy, Catalog, type Offering } from './catalog.js';
export { configure, type Part } from './configure.js';
export { loadCatalog } from './load.js';
export { OfferSummary } from './offer.dto.js';
export { INHERITED_FIELDS, type Build, type ItemTemplate, type Offer } from './schema.js';
