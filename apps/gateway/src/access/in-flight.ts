import { HttpError } from '../http/error.filter.js';

/** Half of it holds the largest file of lines. */
const MAX_BYTES = 64 * 1024 * 1024;

interface Load {
  requests: number;
  bytes: number;
}

/** One request's part of what is in flight. */
export interface Ticket {
  /** Counts more of a body. Throws if there is no room for it. */
  add(bytes: number): void;
  release(): void;
}

/** Bounds the requests, and the bytes of their bodies, that a process holds. No caller gets more than half of either. */
export class InFlight {
  private readonly total: Load = { requests: 0, bytes: 0 };
  private readonly byCaller = new Map<string, Load>();

  constructor(private readonly maxRequests: number) {}

  admit(caller: string, bytes: number): Ticket {
    const own = this.byCaller.get(caller) ?? { requests: 0, bytes: 0 };
    if (this.total.requests >= this.maxRequests || own.requests >= this.maxRequests / 2) throw tooBusy('requests');
    const held: Load = { requests: 0, bytes: 0 };
    const count = (requests: number, more: number): void => {
      for (const load of [this.total, own, held]) {
        load.requests += requests;
        load.bytes += more;
      }
    };
    const checkRoom = (more: number): void => {
      // A reply that is larger than the limit by itself must still get out.
      if (more === 0 || this.total.bytes === held.bytes) return;
      if (this.total.bytes + more > MAX_BYTES || own.bytes + more > MAX_BYTES / 2) throw tooBusy('bodies');
    };
    checkRoom(bytes);
    count(1, bytes);
    this.byCaller.set(caller, own);
    return {
      add: (more) => {
        checkRoom(more);
        if (held.requests > 0) count(0, more);
      },
      release: () => {
        if (held.requests === 0) return;
        count(-1, -held.bytes);
        if (own.requests === 0) this.byCaller.delete(caller);
      },
    };
  }
}

function tooBusy(what: string): HttpError {
  return new HttpError(
    429,
    'tooBusy',
    `Too many ${what} are in flight, of this caller or of all. Nothing was done: try again.`,
  );
}
