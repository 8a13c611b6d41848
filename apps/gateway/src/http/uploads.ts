import type { FastifyRequest } from 'fastify';
import { isWorkbook } from '#spreadsheet';
import { bytesOf } from './parameters.decorator.js';

/** The one route that takes a file, and so a larger body. */
export const IMPORT_ROUTE = '/gateway/v1/providers/:id/products/import';

/** Clients name a file's type in many ways, or wrongly, so its first bytes count as well. */
export function isSpreadsheet(request: FastifyRequest): boolean {
  if (request.routeOptions.url !== IMPORT_ROUTE) return false;
  const [bytes, type = ''] = [bytesOf(request), request.headers['content-type']];
  if (isWorkbook(bytes) || /csv|separated|excel|spreadsheet/i.test(type)) return true;
  return !/json/i.test(type) && !/^[\s\0\xef\xbb\xbf\xfe\xff]*([{[]|$)/.test(bytes.toString('latin1', 0, 200));
}
