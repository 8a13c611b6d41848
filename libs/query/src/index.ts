export { type ParsedQuery, parseQuery } from './parse-query.js';
export { type Attribute, defineResource, type Resource } from './resource.js';
export { fetchPage, type Page, selectFields } from './page.js';
