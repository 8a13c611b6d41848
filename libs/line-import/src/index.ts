export { ImportOptions, ImportProgress, ImportSummary, ProductImport } from './import.dto.js';
export { LineImportModule } from './line-import.module.js';
export { LineImportService } from './line-import.service.js';
export { SheetImportService } from './sheet-import.service.js';
export { templateFor } from './template.js';
