export { type ParsedQuery, parseQuery } from './parse-query.js';
export { type Attribute, defineResource, type Resource } from './resource.js';
