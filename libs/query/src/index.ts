export { fetchEntities } from './entity-page.js';
export { parseQuery, type ParsedQuery } from './parse-query.js';
export { defineResource, type Bind, type Resource } from './resource.js';
export { fetchPage, type Page, selectFields, type Statement } from './page.js';
export { hasId, idQuery, matchesSearch, searchTerms } from './search.js';
