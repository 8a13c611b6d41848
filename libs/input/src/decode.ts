import { InvalidInput, type Params } from '#model';

/**
 * Decodes a body. A byte-order mark overrides a declared charset. With neither, the body must be UTF-8, or UTF-16 that
 * its first bytes give away.
 */
export function decodeText(bytes: Uint8Array, contentType?: string): string {
  const declared = /;\s*charset\s*=\s*"?([^";\s]+)/i.exec(contentType ?? '')?.[1];
  const charset = sniff(bytes) ?? declared ?? 'utf-8';
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(charset, { fatal: true });
  } catch {
    const shown = charset.slice(0, 40);
    throw undecodable(`The charset "${shown}" is not supported. Send UTF-8.`, { charset: shown });
  }
  try {
    // Outside streaming mode, Node 20 reads windows-1252 as Latin-1 and garbles the euro sign and curly quotes.
    return decoder.encoding === 'utf-8'
      ? decoder.decode(bytes)
      : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const message = `The bytes are not valid ${decoder.encoding}. Send UTF-8, or name the charset in Content-Type.`;
    throw undecodable(message, { charset: decoder.encoding });
  }
}

/** Decodes bytes for searching, and never throws. Invalid text is returned twice: read as UTF-8 and as Latin-1. */
export function decodeAnyway(bytes: Buffer, contentType?: string): string {
  try {
    return decodeText(bytes, contentType);
  } catch {
    return `${bytes.toString()} ${bytes.toString('latin1')}`.replaceAll('\0', '');
  }
}

function sniff([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0)) return 'utf-32';
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return 'utf-16be';
  return undefined;
}

function undecodable(message: string, params: Params): InvalidInput {
  return new InvalidInput([{ path: '', code: 'undecodable', params, message }]);
}
