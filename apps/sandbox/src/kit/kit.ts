import { Tokens } from './auth.js';
import { Deviations, type Deviation } from './deviations.js';
import { FaultPlan } from './faults.js';
import { KitProblem, Refusal, type Problem, type Reply, type Route } from './http.js';
import { FRONT_DOOR_PAGE, ODD_REPLIES } from './odd-replies.js';
import { OrderBook, type Order } from './orders.js';
import { Steps, type Step } from './steps.js';
import type { Store } from './store.js';
import {
  BLOCKED,
  FRONT_DOOR,
  LOST_REPLY,
  MANUAL,
  ON_DATE,
  readTags,
  SERVER_ERROR,
  STALLED,
  type Story,
} from './stories.js';
import { Webhooks } from './webhooks.js';

const COMMON_STORIES = [
  LOST_REPLY,
  ...ODD_REPLIES.map(({ story }) => story),
  BLOCKED,
  FRONT_DOOR,
  SERVER_ERROR,
  STALLED,
  MANUAL,
  ON_DATE,
];

/** What a simulator gives the kit. `Data` is what it keeps with each order. */
export interface Definition<Data> {
  /** Also its path prefix, and the last part of its webhook address. */
  id: string;
  /** The gateway's name for the API that it speaks. */
  dialect: string;
  /** Without those that the kit adds for every provider. */
  stories: readonly Story[];
  deviations: Readonly<Record<string, Deviation>>;
  /** The gateway's settings, without the provider's prefix. `url` ends with the simulator's path prefix. */
  env(url: string): Record<string, string>;
  /** The kit adds `Retry-After` where it belongs. */
  problem(problem: Problem, detail: string): Reply;
  routes(kit: Kit<Data>): Route[];
  perform(kit: Kit<Data>, order: Order<Data>, step: Step): void;
  /** If this step delivers the order: the date that was asked for. */
  deliveryDate?(order: Order<Data>, step: Step): string | undefined;
  leave?(kit: Kit<Data>, productId?: string): { orderId: string };
  installed(kit: Kit<Data>, productId: string): HeldProduct[];
}

export interface HeldProduct {
  id: string;
  offering: string | undefined;
}

export interface KitSettings {
  store: Store;
  gatewayUrl: string;
  stepMs: number;
  seed: number;
}

/** What the kit gives a simulator. Whatever a request, a step or `leave` changes is saved. */
export class Kit<Data> {
  readonly orders: OrderBook<Data>;
  readonly steps: Steps;
  readonly webhooks: Webhooks;
  readonly tokens: Tokens;
  readonly faults: FaultPlan;
  readonly deviations: Deviations;
  readonly stories: Story[];
  /** For the fault `staleReads`: each order as its first reply showed it, by its id. */
  readonly firstReplies = new Map<string, unknown>();
  readonly stepMs: number;
  readonly webhookSecret: string;
  /** The simulator's address with its path prefix, known once the server listens. */
  url = '';
  private readonly store: Store;

  constructor(
    readonly definition: Definition<Data>,
    { store, gatewayUrl, stepMs, seed }: KitSettings,
  ) {
    this.store = store;
    this.stepMs = stepMs;
    this.stories = [...definition.stories, ...COMMON_STORIES];
    this.webhookSecret = `sandbox-${definition.id}-webhook-secret-not-for-production`;
    this.faults = new FaultPlan(`${seed}/${definition.id}`);
    this.deviations = new Deviations(definition.deviations);
    this.orders = new OrderBook(this.table('kit.orders'));
    this.tokens = new Tokens(this.table('kit.tokens'), this.faults);
    this.steps = new Steps(this.table('kit.steps'), stepMs, {
      notBefore: (orderId, step) => this.notBefore(orderId, step),
      perform: (orderId, step) => {
        const order = this.orders.get(orderId);
        if (order) definition.perform(this, order, step);
        store.changed();
      },
    });
    this.webhooks = new Webhooks({
      queues: this.table('kit.webhooks'),
      held: this.table('kit.held'),
      faults: this.faults,
      deviations: this.deviations,
      stepMs,
      gateway: { url: `${gatewayUrl.replace(/\/+$/, '')}/webhooks/${definition.id}`, secret: this.webhookSecret },
      changed: () => store.changed(),
    });
  }

  /** A saved map of plain JSON (products, tasks, hubs): the same one for the same name. */
  table<Row>(name: string): Map<string, Row> {
    return this.store.table(`${this.definition.id}/${name}`);
  }

  /** The story tags in a description. Refuses the request if one is unknown, or says so. */
  tags(description: string | undefined): string[] {
    const tags = readTags(description, this.stories);
    if (tags.includes(BLOCKED.tag)) throw new KitProblem('forbidden', 'The request was blocked by a security rule');
    if (tags.includes(FRONT_DOOR.tag)) throw new Refusal(FRONT_DOOR_PAGE);
    if (tags.includes(SERVER_ERROR.tag)) throw new KitProblem('internal', 'This order could not be processed');
    return tags;
  }

  /** False while `lookupLagMs` keeps a fresh order or task out of lists. */
  listed({ receivedAt }: { receivedAt: number }): boolean {
    return receivedAt + (this.faults.settings.lookupLagMs ?? 0) <= Date.now();
  }

  get ignoresFilter(): boolean {
    return this.faults.settings.ignoreFilter ?? false;
  }

  changed(): void {
    this.store.changed();
  }

  private notBefore(orderId: string, step: Step): number {
    const order = this.orders.get(orderId);
    if (order?.tags.includes(MANUAL.tag)) return Infinity;
    const date = order?.tags.includes(ON_DATE.tag) ? this.definition.deliveryDate?.(order, step) : undefined;
    return date === undefined ? 0 : Date.parse(date);
  }
}
