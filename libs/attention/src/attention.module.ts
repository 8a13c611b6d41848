import { Module } from '@nestjs/common';
import { AttentionDesk } from './attention-desk.js';

@Module({ providers: [AttentionDesk], exports: [AttentionDesk] })
export class AttentionModule {}
