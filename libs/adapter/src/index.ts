export * from './adapter.module.js';
export * from './checks.js';
export * from './dialect.js';
export * from './paths.js';
export * from './read.js';
export * from './unsent-attributes.js';
export * from './unmapped.js';
export * from './question-subject.js';
