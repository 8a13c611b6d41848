import { Module } from '@nestjs/common';
import { InventoryModule } from '#inventory';
import { OrdersModule } from '#orders';
import { LineImportService } from './line-import.service.js';
import { SheetImportService } from './sheet-import.service.js';

const SERVICES = [LineImportService, SheetImportService];

@Module({ imports: [InventoryModule, OrdersModule], providers: SERVICES, exports: SERVICES })
export class LineImportModule {}
