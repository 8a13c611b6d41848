export { decodeAnyway, decodeText } from './decode.js';
export * from './fields.js';
export * from './parse-json.js';
export { pathsOf } from './paths.js';
export { readBody, Reading, readQuery } from './read-body.js';
export * from './paging.js';
export { postcodeIn } from './postcode.js';
