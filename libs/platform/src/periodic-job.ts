import { isOutage } from './database/database.js';
import { messageOf, type Logger } from './logger.js';

/** Runs `work` again and again, never two at once. A failure is logged once, and it goes on being tried. */
export class PeriodicJob {
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private again = false;
  private active = false;
  private lastFailure?: string;

  constructor(
    private readonly name: string,
    private readonly everyMs: number,
    private readonly logger: Logger,
    private readonly work: () => Promise<unknown>,
  ) {}

  start(): void {
    this.active = true;
    this.poke();
  }

  /** Runs it now, or as soon as the present run is over. */
  poke(): void {
    if (!this.active) return;
    this.again = this.running !== undefined;
    if (this.again) return;
    clearTimeout(this.timer);
    this.running = this.run().finally(() => {
      this.running = undefined;
      if (this.active) this.timer = setTimeout(() => this.poke(), this.again ? 0 : this.everyMs);
    });
  }

  async stop(): Promise<void> {
    this.active = false;
    clearTimeout(this.timer);
    await this.running;
  }

  private async run(): Promise<void> {
    try {
      await this.work();
      this.lastFailure = undefined;
    } catch (error) {
      if (messageOf(error) !== this.lastFailure) {
        this.logger[isOutage(error) ? 'warn' : 'error'](
          { chore: this.name, error },
          'a chore failed and will be tried again',
        );
      }
      this.lastFailure = messageOf(error);
    }
  }
}
