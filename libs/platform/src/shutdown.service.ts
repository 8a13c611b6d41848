import { setMaxListeners } from 'node:events';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';

export class Stopping extends Error {}

/** Tells work that has yet to begin that the process is stopping. What is under way is left to finish. */
@Injectable()
export class ShutdownService implements OnModuleDestroy {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;

  constructor() {
    setMaxListeners(0, this.signal);
  }

  get hasBegun(): boolean {
    return this.signal.aborted;
  }

  onModuleDestroy(): void {
    this.controller.abort(new Stopping('the gateway is stopping'));
  }
}
