import pLimit, { type LimitFunction } from 'p-limit';

/**
 * A bounded share of something that other work needs too, such as the database's connections. At most `size` pieces of
 * work run at once, and the rest wait their turn. No one user gets more than half, rounded up.
 */
export class Share {
  private readonly all: LimitFunction;
  private readonly byUser = new Map<string, { limit: LimitFunction; pieces: number }>();

  constructor(private readonly size: number) {
    this.all = pLimit(size);
  }

  async run<T>(user: string, work: () => Promise<T>): Promise<T> {
    const own = this.byUser.get(user) ?? { limit: pLimit(Math.ceil(this.size / 2)), pieces: 0 };
    this.byUser.set(user, own);
    own.pieces++;
    try {
      return await own.limit(() => this.all(work));
    } finally {
      if (--own.pieces === 0) this.byUser.delete(user);
    }
  }
}
