export { parseQuery } from './parse-query.js';
export { defineResource, type Resource } from './resource.js';
export { fetchPage, type Filtering, type Page, selectFields, type Statement } from './page.js';
