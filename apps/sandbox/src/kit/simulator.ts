import type { FastifyInstance } from 'fastify';
import type { Faults } from './faults.js';
import { Kit, type Definition, type HeldProduct, type KitSettings } from './kit.js';
import { mount, type SeenRequest } from './mount.js';
import type { LedgerEntry, Order } from './orders.js';
import { MANUAL, type Story } from './stories.js';

const IDLE_STEPS = 10;

export interface Simulator {
  stories: Story[];
  /** Every order it holds, duplicates too. */
  ledger(): LedgerEntry[];
  /** The most recent 1,000. */
  requests(): SeenRequest[];
  /** Replaces the faults; `{}` clears them. */
  setFaults(faults: Faults): void;
  /** Replaces the deviations; `[]` clears them. */
  deviate(names: readonly string[]): void;
  /** Releases the order's held webhooks, or else runs its next waiting step now. False if it has neither. */
  advance(idOrReference: string): boolean;
  /** A `manual` order moves only when it is advanced. Nothing if the simulator does not have the order. */
  paceOf(idOrReference: string): 'manual' | 'automatic' | undefined;
  /** Whether a webhook about this order is still on its way. */
  isNotifying(idOrReference: string): boolean;
  /** A customer leaves us: on that line, or else on the newest active one. */
  leave?(productId?: string): { orderId: string };
  /** The live products of the line that has, or once had, this product. */
  installed(productId: string): HeldProduct[];
  /** No step is due soon and no webhook is undelivered. */
  idle(): boolean;
}

export interface Installed {
  id: string;
  dialect: string;
  simulator: Simulator;
  /** Returns the gateway's settings for this provider. */
  start(serverUrl: string): Record<string, string>;
  stop(): void;
}

export type Installer = (server: FastifyInstance, settings: KitSettings) => Installed;

export function defineSimulator<Data>(definition: Definition<Data>): Installer {
  return (server, settings) => {
    const kit = new Kit(definition, settings);
    const prefix = definition.id.toUpperCase().replaceAll('-', '_');
    return {
      id: definition.id,
      dialect: definition.dialect,
      simulator: controls(kit, mount(server, kit)),
      start(serverUrl) {
        kit.url = `${serverUrl}/${definition.id}`;
        kit.steps.start();
        kit.webhooks.start();
        const env = { ENVIRONMENT: 'test', WEBHOOK_SECRET: kit.webhookSecret, ...definition.env(kit.url) };
        return Object.fromEntries(Object.entries(env).map(([name, value]) => [`${prefix}_${name}`, value]));
      },
      stop() {
        kit.steps.stop();
        kit.webhooks.stop();
      },
    };
  };
}

function controls<Data>(kit: Kit<Data>, seen: SeenRequest[]): Simulator {
  const { definition, orders, steps, webhooks } = kit;
  const leave = definition.leave?.bind(definition);
  const named = (idOrReference: string): readonly Order<Data>[] => {
    const byId = orders.get(idOrReference);
    return byId ? [byId] : orders.withReference(idOrReference);
  };
  return {
    stories: kit.stories,
    ledger: () => orders.ledger(),
    installed: (productId) => definition.installed(kit, productId),
    requests: () => [...seen],
    setFaults: (faults) => kit.faults.set(faults),
    deviate: (names) => kit.deviations.plant(names),
    paceOf(idOrReference) {
      const [order] = named(idOrReference);
      return order && (order.tags.includes(MANUAL.tag) ? 'manual' : 'automatic');
    },
    isNotifying: (idOrReference) => named(idOrReference).some(({ id }) => webhooks.undelivered(id)),
    idle: () => !steps.anyDueWithin(kit.stepMs * IDLE_STEPS) && !webhooks.undelivered(),
    advance(idOrReference) {
      const matches = named(idOrReference);
      if (matches.length === 0) throw new Error(`The ${definition.id} simulator has no order ${idOrReference}`);
      kit.changed();
      return matches.map(({ id }) => webhooks.release(id) || steps.runNext(id)).includes(true);
    },
    ...(leave && {
      leave(productId?: string) {
        kit.changed();
        return leave(kit, productId);
      },
    }),
  };
}
