export * from './content.js';
export * from './errors.js';
export * from './json.js';
export * from './order.js';
export * from './report.js';
export * from './states.js';
export * from './update.js';
