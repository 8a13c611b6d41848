export { AttentionDesk, type Cause } from './attention-desk.js';
export { Attention, AttentionFilter, BulkDismissal, Dismissal, Dismissed } from './attention.dto.js';
export { AttentionItem } from './attention.entity.js';
export { AttentionModule } from './attention.module.js';
