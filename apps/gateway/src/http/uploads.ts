import type { FastifyRequest } from 'fastify';
import { isWorkbook } from '#spreadsheet';
import { bytesOf } from './parameters.decorator.js';

export const IMPORT_ROUTE = '/gateway/v1/providers/:id/products/import';
export const STREAMED_IMPORT_ROUTE = `${IMPORT_ROUTE}/stream`;
export const COMPARE_ROUTE = '/gateway/v1/providers/:id/products/compare';

/** These take a file, and so a larger body. */
export const FILE_ROUTES = [IMPORT_ROUTE, STREAMED_IMPORT_ROUTE, COMPARE_ROUTE];

/** Clients name a file's type in many ways, or wrongly, so its first bytes count as well. */
export function isSpreadsheet(request: FastifyRequest): boolean {
  if (request.routeOptions.url !== IMPORT_ROUTE) return false;
  const [bytes, type = ''] = [bytesOf(request), request.headers['content-type']];
  if (isWorkbook(bytes) || /csv|separated|excel|spreadsheet/i.test(type)) return true;
  return !/json/i.test(type) && !/^[\s\0\xef\xbb\xbf\xfe\xff]*([{[]|$)/.test(bytes.toString('latin1', 0, 200));
}
