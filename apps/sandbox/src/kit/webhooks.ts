import { gzipSync } from 'node:zlib';
import { WebhookClient } from './webhook-client.js';
import type { Deviations } from './deviations.js';
import type { FaultPlan } from './faults.js';
import { nextId } from './ids.js';

const CONCURRENCY = 16;
const FIRST_RETRY_MS = 25;
const LONGEST_RETRY_MS = 1_000;
const GATEWAY = 'gateway';
const HOUR_MS = 3_600_000;
const YEARS_MS = 36 * 365 * 24 * HOUR_MS;

interface Delivery {
  /** A whole URL for a subscriber; for the gateway only a path, as its address may change over a restart. */
  target: string;
  body: string;
  notBefore: number;
}

export interface Queue {
  orderId: string;
  subscriber: string;
  deliveries: Delivery[];
  failures: number;
}

interface Settings {
  queues: Map<string, Queue>;
  held: Map<string, true>;
  faults: FaultPlan;
  deviations: Deviations;
  stepMs: number;
  gateway: { url: string; secret: string };
  changed: () => void;
}

/** One queue for each order and subscriber, delivered in order and retried until a 2xx. */
export class Webhooks {
  private readonly client = new WebhookClient();
  private readonly ready = new Set<string>();
  /** Queues that are being sent or are waiting on a timer. */
  private readonly busy = new Set<string>();
  private readonly timers = new Set<NodeJS.Timeout>();
  private sending = 0;
  private running = false;

  constructor(private readonly settings: Settings) {}

  /** To `<gateway>/webhooks/<provider><path>`, with the Bearer secret. Any id will do for an event with no order. */
  toGateway(orderId: string, event: object, path = ''): void {
    this.toSubscriber(orderId, event, { id: GATEWAY, url: path });
  }

  toSubscriber(orderId: string, documented: object, subscriber: { id: string; url: string }): void {
    const { faults, deviations, queues, stepMs } = this.settings;
    const event = deviations.onEvent(documented);
    if (faults.fires('dropWebhooks')) return;
    const overtaken = faults.fires('reorderWebhooks');
    const delayMs = faults.fires('delayWebhooks') ? (faults.settings.webhookDelayMs ?? stepMs * 5) : 0;
    const notBefore = Date.now() + delayMs + (overtaken ? stepMs * 2.5 : 0);
    const wrongTime = wrongEventTime(faults);
    const dated = wrongTime === undefined ? event : { ...event, eventTime: new Date(wrongTime).toISOString() };
    const body = JSON.stringify(faults.fires('webhookInList') ? [dated] : dated);
    const delivery = { target: subscriber.url, body, notBefore };
    const key = `${orderId} ${subscriber.id} ${overtaken ? nextId() : ''}`;
    const queue = queues.get(key) ?? { orderId, subscriber: subscriber.id, deliveries: [], failures: 0 };
    queue.deliveries.push(delivery);
    if (faults.fires('doubleWebhooks')) queue.deliveries.push(delivery);
    queues.set(key, queue);
    this.wake(key);
  }

  forget(subscriberId: string): void {
    for (const [key, queue] of this.settings.queues) {
      if (queue.subscriber === subscriberId) this.settings.queues.delete(key);
    }
  }

  hold(orderId: string): void {
    this.settings.held.set(orderId, true);
  }

  /** False when the order's webhooks were not held. */
  release(orderId: string): boolean {
    if (!this.settings.held.delete(orderId)) return false;
    for (const [key, queue] of this.settings.queues) if (queue.orderId === orderId) this.wake(key);
    return true;
  }

  /** For one order, or for any. Held webhooks do not count. */
  undelivered(orderId?: string): boolean {
    for (const queue of this.settings.queues.values()) {
      if ((orderId ?? queue.orderId) === queue.orderId && !this.settings.held.has(queue.orderId)) return true;
    }
    return false;
  }

  start(): void {
    this.running = true;
    for (const key of this.settings.queues.keys()) this.wake(key);
  }

  stop(): void {
    this.running = false;
    for (const timer of this.timers) clearTimeout(timer);
    this.client.close();
  }

  private wake(key: string): void {
    if (this.busy.has(key)) return;
    this.ready.add(key);
    // Not at once: the reply to the request that caused the event leaves first.
    setImmediate(() => this.pump());
  }

  private pump(): void {
    for (const key of this.ready) {
      if (!this.running || this.sending >= CONCURRENCY) return;
      this.ready.delete(key);
      const queue = this.settings.queues.get(key);
      const next = queue?.deliveries[0];
      if (!queue || !next || this.settings.held.has(queue.orderId)) continue;
      this.busy.add(key);
      if (next.notBefore > Date.now()) this.wakeLater(key, next.notBefore - Date.now());
      else void this.deliver(key, queue, next);
    }
  }

  private async deliver(key: string, queue: Queue, { target, body }: Delivery): Promise<void> {
    const { gateway, queues, faults, changed } = this.settings;
    const isGzipped = faults.fires('gzipWebhooks');
    const bytes = isGzipped ? gzipSync(body) : body;
    const headers = {
      ...(isGzipped && { 'content-encoding': 'gzip' }),
      ...(faults.fires('oddContentType') && { 'content-type': 'json; charset=utf8mb4' }),
    };
    this.sending += 1;
    const delivered = await (queue.subscriber === GATEWAY
      ? this.client.post(gateway.url + target, { ...headers, authorization: `Bearer ${gateway.secret}` }, bytes)
      : this.client.post(target, headers, bytes));
    this.sending -= 1;
    if (!this.running) return;
    if (delivered) {
      queue.deliveries.shift();
      queue.failures = 0;
      this.busy.delete(key);
      if (queue.deliveries.length > 0) this.ready.add(key);
      else queues.delete(key);
      changed();
    } else {
      this.wakeLater(key, Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** queue.failures++));
    }
    this.pump();
  }

  private wakeLater(key: string, ms: number): void {
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      this.busy.delete(key);
      this.wake(key);
    }, ms);
    this.timers.add(timer);
  }
}

function wrongEventTime(faults: FaultPlan): number | undefined {
  if (faults.fires('eventHoursAhead')) return Date.now() + 2 * HOUR_MS;
  if (faults.fires('eventYearsAhead')) return Date.now() + YEARS_MS;
  return faults.fires('eventAtTimeZero') ? 0 : undefined;
}
