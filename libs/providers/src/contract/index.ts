export * from './checks.js';
export * from './dialect.js';
export * from './paths.js';
export * from './read.js';
