import { pino, type DestinationStream, type Logger as Pino } from 'pino';
import { STANDARD_OUTPUT } from './log-output.js';

type Fields = Record<string, unknown>;

/** JSON lines. Log ids, never bodies: they hold personal data. */
export class Logger {
  private readonly sink: Pino;

  constructor(level: string, destination: DestinationStream = STANDARD_OUTPUT) {
    const options = {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label: string) => ({ level: label }) },
      serializers: { error: describe },
    };
    this.sink = pino(options, destination);
  }

  debug(fields: Fields, message: string): void {
    this.sink.debug(fields, message);
  }

  info(fields: Fields, message: string): void {
    this.sink.info(fields, message);
  }

  warn(fields: Fields, message: string): void {
    this.sink.warn(fields, message);
  }

  error(fields: Fields, message: string): void {
    this.sink.error(fields, message);
  }
}

/** An error's own attributes are left out: axios keeps credentials in them, and the database drivers the parameters. */
function describe(error: unknown): Fields {
  return { message: messageOf(error), code: codeOf(error), stack: error instanceof Error ? error.stack : undefined };
}

export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)) || (codeOf(error) ?? 'unknown error');
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
