import type { Queryable } from './database.js';

/**
 * Postgres's time, which is the one that all processes share. Between two readings it runs on the monotonic clock, so
 * a machine whose own time is wrong, or is set while we run, cuts no lease or settle time short.
 */
export class Clock {
  private offset = 0;

  private constructor(private readonly database: Queryable) {}

  static async start(database: Queryable): Promise<Clock> {
    const clock = new Clock(database);
    await clock.sync();
    return clock;
  }

  /** Milliseconds since 1970. */
  now(): number {
    return Math.floor(performance.now() + this.offset);
  }

  date(): Date {
    return new Date(this.now());
  }

  /** Postgres read its clock at some moment between question and answer, so a slow answer corrects less, never wrongly. */
  async sync(): Promise<void> {
    const asked = performance.now();
    const [row] = await this.database.prepared<{ ms: number }>(
      'SELECT extract(epoch FROM clock_timestamp())::float8 * 1000 AS ms',
      [],
    );
    if (!row) return;
    const [least, most] = [row.ms - performance.now(), row.ms - asked];
    if (this.offset < least || this.offset > most) this.offset = least;
  }
}
