import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';

const SAVE_DELAY_MS = 100;
const CHUNK_LENGTH = 1 << 20;
const savedRow = z.tuple([z.string(), z.string(), z.unknown()]);

/** Named maps of plain JSON, changed in place. Saved a row a line, since one string could not hold a large run. */
export class Store {
  private readonly tables = new Map<string, Map<string, unknown>>();
  private timer: NodeJS.Timeout | undefined;
  private lastSaveMs = 0;
  private closed = false;

  constructor(private readonly file?: string) {
    if (file === undefined) return;
    mkdirSync(dirname(file), { recursive: true });
    if (existsSync(file)) this.load(file);
  }

  table<Row>(name: string): Map<string, Row> {
    const table = this.tables.get(name) ?? new Map<string, unknown>();
    this.tables.set(name, table);
    return table as Map<string, Row>;
  }

  /** Saving blocks the server, so the longer it took the less often it runs. */
  changed(): void {
    if (this.file === undefined || this.closed) return;
    this.timer ??= setTimeout(() => this.save(), Math.max(SAVE_DELAY_MS, this.lastSaveMs * 20));
  }

  close(): void {
    if (!this.closed) this.save();
    this.closed = true;
  }

  private save(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.file === undefined) return;
    const startedAt = Date.now();
    const draft = `${this.file}.tmp`;
    const descriptor = openSync(draft, 'w', 0o600);
    let chunk = '';
    for (const [name, table] of this.tables) {
      for (const [key, row] of table) {
        chunk += `${JSON.stringify([name, key, row])}\n`;
        if (chunk.length < CHUNK_LENGTH) continue;
        writeFileSync(descriptor, chunk);
        chunk = '';
      }
    }
    writeFileSync(descriptor, chunk);
    closeSync(descriptor);
    renameSync(draft, this.file);
    this.lastSaveMs = Date.now() - startedAt;
  }

  private load(file: string): void {
    const bytes = readFileSync(file);
    try {
      for (let start = 0; start < bytes.length;) {
        const newline = bytes.indexOf('\n', start);
        const end = newline < 0 ? bytes.length : newline;
        const [name, key, row] = savedRow.parse(JSON.parse(bytes.toString('utf8', start, end)));
        this.table(name).set(key, row);
        start = end + 1;
      }
    } catch (cause) {
      throw new Error(`The sandbox's state file ${file} is damaged. Delete it to start afresh.`, { cause });
    }
  }
}
