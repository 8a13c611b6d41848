export * from './attention-desk.js';
export * from './attention.dto.js';
export { AttentionItem } from './attention.entity.js';
export * from './attention.module.js';
