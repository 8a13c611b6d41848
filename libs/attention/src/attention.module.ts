import { Module } from '@nestjs/common';
import { AttentionEntity } from './attention.entity.js';
import { AttentionRepository } from './attention.repository.js';
import { AttentionService } from './attention.service.js';

export const ATTENTION_ENTITIES = [AttentionEntity];

@Module({ providers: [AttentionRepository, AttentionService], exports: [AttentionRepository, AttentionService] })
export class AttentionModule {}
