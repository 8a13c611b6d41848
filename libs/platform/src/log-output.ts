import type { Writable } from 'node:stream';

/** How much may wait for a reader that has fallen behind, in characters. */
const MAX_WAITING = 4 * 1024 * 1024;

/**
 * Where the log goes. It loses lines and counts them, rather than stop the process when the disk is full or nobody
 * reads the pipe. Pino's own destination would keep trying, and so freeze the process.
 */
export class LogOutput {
  lostLines = 0;
  private lines: string[] = [];

  constructor(private readonly stream: Writable = process.stdout) {}

  /** The lines of one turn of the event loop share a write. */
  write(line: string): void {
    if (this.lines.push(line) === 1) setImmediate(this.flush);
  }

  readonly flush = (): void => {
    const { lines, stream } = this;
    if (lines.length === 0) return;
    this.lines = [];
    if (stream.writableLength > MAX_WAITING) this.lostLines += lines.length;
    else stream.write(lines.join(''), (error) => (this.lostLines += error ? lines.length : 0));
  };
}

export const STANDARD_OUTPUT = new LogOutput();
process.on('exit', STANDARD_OUTPUT.flush);
