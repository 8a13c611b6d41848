export { parseQuery } from './parse-query.js';
export { defineResource, type Resource } from './resource.js';
export { fetchPage, type Page, selectFields } from './page.js';
