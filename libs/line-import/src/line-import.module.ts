import { Module } from '@nestjs/common';
import { InventoryModule } from '#inventory';
import { ComparisonService } from './comparison.service.js';
import { LineImportService } from './line-import.service.js';
import { SheetImportService } from './sheet-import.service.js';

const SERVICES = [ComparisonService, LineImportService, SheetImportService];

@Module({ imports: [InventoryModule], providers: SERVICES, exports: SERVICES })
export class LineImportModule {}
