import { Readable } from 'node:stream';
import { Controller, Delete, Get, Post, Req, Res, StreamableFile } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiExtraModels, ApiParam, ApiResponse, ApiTags, getSchemaPath } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Catalog } from '#catalog';
import { Nested, readQuery } from '#input';
import { InventoryProduct, LineErasureService } from '#inventory';
import {
  Comparison,
  ComparisonService,
  ImportOptions,
  ImportProgress,
  ImportSummary,
  LineImportService,
  ProductImport,
  SheetImportService,
  templateFor,
  type ImportRun,
  type Upload,
} from '#line-import';
import type { JsonObject } from '#model';
import { Logger } from '#platform';
import { Providers } from '#providers';
import { ApiError } from '../http/error.dto.js';
import { describeError } from '../http/error.filter.js';
import { Operation } from '../http/operation.decorator.js';
import { bytesOf, callerOf, Id, jsonOf, QueryString } from '../http/parameters.decorator.js';
import { COMPARE_ROUTE, IMPORT_ROUTE, isSpreadsheet, STREAMED_IMPORT_ROUTE } from '../http/uploads.js';
import { ASKING_ERRORS, AT_PROVIDER, PROVIDER } from './inventory.controller.js';

const JSON_LINES = 'application/x-ndjson';

class ImportEvent {
  @Nested(() => ImportProgress, 'How far it has got.') progress?: ImportProgress;
  @Nested(() => ImportSummary, 'On the last line, if it succeeded.') summary?: ImportSummary;
  @Nested(() => ApiError, 'On the last line, if it failed.') error?: ApiError;
}

@ApiTags('products and offers')
@ApiExtraModels(ImportEvent, ImportSummary, InventoryProduct)
@Controller()
export class LineImportController {
  constructor(
    private readonly lines: LineImportService,
    private readonly sheets: SheetImportService,
    private readonly comparison: ComparisonService,
    private readonly erasure: LineErasureService,
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly logger: Logger,
  ) {}

  @Post(IMPORT_ROUTE)
  @ApiResponse({
    status: 200,
    schema: {
      oneOf: [
        { $ref: getSchemaPath(ImportSummary) },
        { type: 'array', items: { $ref: getSchemaPath(InventoryProduct) } },
      ],
    },
  })
  @Operation({
    name: 'importProducts',
    summary: 'Take over lines that are older than the gateway',
    description:
      'Send a CSV file or an `.xlsx` workbook with a line to a row, or one line as JSON. If any row has a fault, nothing is stored.',
    access: 'operator',
    id: PROVIDER,
    body: ProductImport,
    query: ImportOptions,
    idempotent: 'stored',
    reply: { description: 'For a file, what it changed. For JSON, the products that were imported.' },
    errors: { ...ASKING_ERRORS, 413: 'The file is larger than 20 MB, or the JSON than 1 MiB.' },
  })
  import(@Id() id: string, @QueryString() query: JsonObject, @Req() request: FastifyRequest): Promise<object> {
    const run = runOf(query, request);
    if (!isSpreadsheet(request)) return this.lines.importOne(id, jsonOf(request), run);
    return this.sheets.import(id, uploadOf(request), run);
  }

  @Post(STREAMED_IMPORT_ROUTE)
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiConsumes('application/octet-stream')
  @ApiResponse({ status: 200, content: { [JSON_LINES]: { schema: { $ref: getSchemaPath(ImportEvent) } } } })
  @Operation({
    name: 'importProductsWithProgress',
    summary: 'Import a spreadsheet, and follow its progress',
    description: 'The same import, for a file only. It goes on if the caller hangs up.',
    access: 'operator',
    id: PROVIDER,
    query: ImportOptions,
    reply: { description: 'A line of JSON for each hundred lines, then one with the summary or the error.' },
    errors: { 413: 'The file is larger than 20 MB.' },
  })
  stream(@Id() id: string, @QueryString() query: JsonObject, @Req() request: FastifyRequest): StreamableFile {
    const run = runOf(query, request);
    const events = new Readable({ read: () => undefined });
    const tell = (event: ImportEvent): void => void events.push(`${JSON.stringify(event)}\n`);
    void this.sheets
      .import(id, uploadOf(request), { ...run, onProgress: (progress) => tell({ progress }) })
      .then(
        (summary) => tell({ summary }),
        (cause: unknown) => {
          const error = describeError(cause);
          if (error.status === '500') this.logger.error({ requestId: request.id, error: cause }, 'a request failed');
          tell({ error });
        },
      )
      .finally(() => events.push(null));
    return new StreamableFile(events, { type: JSON_LINES });
  }

  @Get(`${IMPORT_ROUTE}/template`)
  @ApiResponse({ status: 200, content: { 'text/csv': { schema: { type: 'string' } } } })
  @Operation({
    name: 'readImportTemplate',
    summary: 'An empty spreadsheet for this provider’s lines',
    access: 'viewer',
    id: PROVIDER,
    reply: { description: 'A CSV header with the parameters, options and parts of your catalogue.' },
  })
  template(@Id() id: string, @Res({ passthrough: true }) reply: FastifyReply): string {
    const provider = this.providers.get(id);
    void reply
      .type('text/csv; charset=utf-8')
      .header('Content-Disposition', `attachment; filename="${provider.id}-lines.csv"`);
    return templateFor(provider, this.catalog);
  }

  @Post(COMPARE_ROUTE)
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiConsumes('application/octet-stream')
  @Operation({
    name: 'compareProducts',
    summary: 'Compare the inventory with the provider’s list of active lines',
    description: 'Send a file as for an import, in which only `productId` is required. Nothing is stored.',
    access: 'operator',
    id: PROVIDER,
    reply: { description: 'Where the two differ.', type: Comparison },
    errors: { 400: 'The file is not valid. `details` lists every fault.', 413: 'The file is larger than 20 MB.' },
  })
  compare(@Id() id: string, @Req() request: FastifyRequest): Promise<Comparison> {
    return this.comparison.compare(id, uploadOf(request));
  }

  @Delete(`${AT_PROVIDER}/:productId`)
  @Operation({
    name: 'forgetProduct',
    summary: 'Forget an imported line',
    description: 'It leaves the inventory with its parts and its customer. The provider is not told.',
    access: 'operator',
    id: PROVIDER,
    reply: { status: 204, description: 'It is forgotten.' },
    errors: { 409: 'It is a part of a line, an order made it, or an order is open on it.' },
  })
  @ApiParam({ name: 'productId', description: 'The provider’s id of the line.', schema: { type: 'string' } })
  forget(@Id() id: string, @Id('productId') productId: string): Promise<void> {
    return this.erasure.forget(this.providers.get(id).id, productId);
  }
}

function runOf(query: JsonObject, request: FastifyRequest): ImportRun {
  // A bare `?dryRun` must not store anything.
  const { dryRun = 'dryRun' in query } = readQuery(ImportOptions, query);
  return { dryRun, actor: callerOf(request).actor };
}

function uploadOf(request: FastifyRequest): Upload {
  return { bytes: bytesOf(request), contentType: request.headers['content-type'] };
}
