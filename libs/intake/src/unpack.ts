import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { MAX_BODY_BYTES, readRaw, storableJson } from '#input';
import { distinct, TooLarge } from '#model';
import { codeOf } from '#platform';

/** A longer list is stored whole, and shown to an operator as unreadable. */
const MAX_EVENTS = 10_000;

const [inflate, inflateBrotli] = [promisify(unzip), promisify(brotliDecompress)];
const DECOMPRESSORS = new Map([
  ['gzip', inflate],
  ['x-gzip', inflate],
  ['deflate', inflate],
  ['br', inflateBrotli],
]);

export interface Body {
  body: Buffer;
  contentType?: string;
}

/** The events in a webhook's body: one, unless the body is a list. Throws if it is over the limit once decompressed. */
export async function eventsIn({ body, contentType }: Body, contentEncoding = ''): Promise<Body[]> {
  const bytes = await decompressed(body, contentEncoding);
  // Only a list is parsed before the answer. Anything else waits for a worker.
  const value = /^[^{]*\[/.test(bytes.toString('latin1', 0, 100)) ? readRaw(bytes, contentType) : undefined;
  if (!Array.isArray(value) || value.length === 0 || value.length > MAX_EVENTS) return [{ body: bytes, contentType }];
  // Of an event that is listed twice, the later place counts, since the list's sequence may be all that orders them.
  const events = distinct(value.map(storableJson).reverse()).reverse();
  return events.map((json) => ({ body: Buffer.from(json), contentType: 'application/json' }));
}

/** A body that does not decompress is kept as it came, so that it is read as it is, or an operator sees it. */
async function decompressed(body: Buffer, contentEncoding: string): Promise<Buffer> {
  const decompress = DECOMPRESSORS.get(contentEncoding.trim().toLowerCase());
  try {
    return (await decompress?.(body, { maxOutputLength: MAX_BODY_BYTES })) ?? body;
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE')
      throw new TooLarge('Decompressed, the body is larger than the limit of 1 MiB.');
    return body;
  }
}
