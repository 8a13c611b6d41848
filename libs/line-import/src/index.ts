export { Comparison } from './comparison.dto.js';
export { ComparisonService } from './comparison.service.js';
export { ImportOptions, ImportProgress, ImportSummary, ProductImport } from './import.dto.js';
export type { Upload } from './line-file.js';
export { LineImportModule } from './line-import.module.js';
export { LineImportService, type ImportRun } from './line-import.service.js';
export { SheetImportService } from './sheet-import.service.js';
export { templateFor } from './template.js';
