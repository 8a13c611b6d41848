import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { fileFault } from './table.js';

const MAX_UNPACKED_MB = 150;

export type Attributes = Partial<Record<string, string>>;

/** Names are passed without their namespace prefix. `text` is the element's text after its last child. */
interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  close?(name: string, text: string): void;
}

/**
 * A zip file of XML documents. Each is streamed, so that a large one neither fills memory nor blocks other requests.
 */
export class XmlArchive {
  private unpacked = 0;

  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly entries: ReadonlyMap<string, yauzl.Entry>,
  ) {}

  static async open(bytes: Buffer): Promise<XmlArchive> {
    const zip = await yauzl.fromBufferPromise(bytes, { autoClose: false });
    const entries = new Map<string, yauzl.Entry>();
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
    return new XmlArchive(zip, entries);
  }

  /** Streams one document to `handler`, if it exists. Fails if it unpacks to more than its zip entry declares. */
  async read(path: string | undefined, handler: XmlHandler): Promise<void> {
    const entry = this.entries.get(path?.toLowerCase() ?? '');
    if (!entry) return;
    this.unpacked += entry.uncompressedSize;
    if (this.unpacked > MAX_UNPACKED_MB * 1024 * 1024)
      throw fileFault(
        'tooLarge',
        `The workbook unpacks to over ${MAX_UNPACKED_MB} MB. Save its sheet as CSV, or split it.`,
        { limit: MAX_UNPACKED_MB * 1024 * 1024 },
      );

    const parser = new SaxesParser();
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    let text = '';
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('opentag', ({ name, attributes }) => {
      text = '';
      handler.open?.(local(name), attributes);
    });
    parser.on('closetag', ({ name }) => handler.close?.(local(name), text));
    const decoder = new StringDecoder('utf8');
    for await (const chunk of await this.zip.openReadStreamPromise(entry)) parser.write(decoder.write(chunk as Buffer));
    parser.close();
  }
}
