import { setTimeout as sleep } from 'node:timers/promises';
import type { Undelivered } from './callback.service.js';
import type { DueDelivery } from './delivery.repository.js';

/** How long a round waits for its answers. An event that takes longer stays out while the next round begins. */
const ROUND_MS = 200;
const SLOW_MS = 1000;

export interface Answered extends DueDelivery {
  failure: Undelivered | undefined;
}

/** The events that one worker has out with one subscriber. */
export class DeliveryRun {
  private readonly posts = new Map<DueDelivery, { answered: Promise<void>; at: number }>();
  private readonly answers: Answered[] = [];

  /** The deliveries that have been posted, and whose answers have not been taken. */
  get out(): DueDelivery[] {
    return [...this.posts.keys(), ...this.answers];
  }

  /** How many have been waiting for their answer for over a second. */
  get slowCount(): number {
    return [...this.posts.values()].filter(({ at }) => performance.now() - at > SLOW_MS).length;
  }

  add(delivery: DueDelivery, post: Promise<Undelivered | undefined>): void {
    const answered = post.then((failure) => {
      this.posts.delete(delivery);
      this.answers.push({ ...delivery, failure });
    });
    this.posts.set(delivery, { answered, at: performance.now() });
  }

  /** Waits for all answers, but no longer than a round, and returns those that have come. */
  async takeAnswers(): Promise<Answered[]> {
    const round = new AbortController();
    await Promise.race([
      Promise.all(Array.from(this.posts.values(), ({ answered }) => answered)),
      sleep(ROUND_MS, undefined, round),
    ]);
    round.abort();
    return this.answers.splice(0);
  }
}
