export { decodeAnyway, decodeText } from './decode.js';
export * from './fields.js';
export * from './parse-json.js';
export { pathsOf, type Leaf } from './paths.js';
export { readBody, readQuery } from './read-body.js';
export { Reading } from './reading.js';
export * from './paging.js';
export { spellingsOf, tidyAddress, tidyChoice, tidyCapitals, tidyInstant } from './scalars.js';
export { didYouMean, editsBetween, meantChoice, meantName, meantParameter, nearest } from './suggestions.js';
