export { Attention, AttentionFilter, BulkDismissal, Dismissal, Dismissed } from './attention.dto.js';
export { attentionStatement, clockLead, type AttentionStatement } from './attention-messages.js';
export { ATTENTION_KINDS } from './attention.entity.js';
export { ATTENTION_ENTITIES, AttentionModule } from './attention.module.js';
export { AttentionRepository } from './attention.repository.js';
export { AttentionService, type NewAttentionItem } from './attention.service.js';
