import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { eventTime, readFields, type Call, type Reply } from '../kit/index.js';
import { API_PATH } from './account.js';
import { fieldReply, refuse } from './errors.js';
import { eventView } from './event-view.js';
import type { HeldOrder, UnitedWay } from './model.js';
import { matches, readFilter, type Filter } from './query.js';
import { parisTime } from './view.js';

const ORDER_EVENTS = [
  'Create',
  'Milestone',
  'ErrorMessage',
  'JeopardyAlert',
  'AttributeValueChange',
  'Delete',
  'StateChange',
  'InformationRequired',
] as const;
const CANCELLATION_EVENTS = ['Create', 'StateChange', 'InformationRequired'] as const;
const EVENT_TYPES = [
  ...ORDER_EVENTS.map((name) => `ProductOrder${name}Event`),
  ...CANCELLATION_EVENTS.map((name) => `CancelProductOrder${name}Event`),
];

const hubSchema = z.object({ callback: z.url({ protocol: /^https?$/ }), query: z.string().nullish() });

interface Hub {
  id: string;
  url: string;
  filters: Filter[];
}

function hubs(kit: UnitedWay): Map<string, Hub> {
  return kit.table('hubs');
}

function readHubFilter(expression: string): Filter {
  const filter = readFilter(expression) ?? refuse('invalidField', `query: [${expression}] is not a filter`);
  const types = filter.path === 'eventType' ? filter.value.split(',') : [];
  const unknown = types.find((type) => !EVENT_TYPES.includes(type.trim()));
  if (unknown !== undefined) refuse('invalidField', `query: there is no event type [${unknown}]`);
  return filter;
}

export function registerHub(kit: UnitedWay, { body }: Call): Reply {
  const { callback, query = null } = readFields(hubSchema, body, fieldReply);
  const id = randomUUID();
  hubs(kit).set(id, { id, url: callback, filters: query ? query.split('&').map(readHubFilter) : [] });
  return { status: 201, headers: { location: `${kit.url}${API_PATH}/hub/${id}` }, body: { id, callback, query } };
}

export function deleteHub(kit: UnitedWay, { params: { id = '' } }: Call): Reply {
  if (!hubs(kit).delete(id)) refuse('notFound', `No hub has the id ${id}`);
  kit.webhooks.forget(id);
  return { status: 204 };
}

export function announce(kit: UnitedWay, order: HeldOrder, name: (typeof ORDER_EVENTS)[number]): void {
  publish(kit, order, `ProductOrder${name}Event`, { productOrder: eventView(order, name) });
}

export function announceCancellation(
  kit: UnitedWay,
  order: HeldOrder,
  name: (typeof CANCELLATION_EVENTS)[number],
  cancelProductOrder: object,
): void {
  publish(kit, order, `CancelProductOrder${name}Event`, { cancelProductOrder });
}

/** An event goes to the hubs that exist when it happens. With none it is lost, as it would be at Orange. */
function publish(kit: UnitedWay, order: HeldOrder, eventType: string, event: object): void {
  const envelope = { eventId: randomUUID(), eventTime: parisTime(eventTime(order)), eventType, event };
  for (const hub of hubs(kit).values()) {
    if (matches(envelope, hub.filters)) kit.webhooks.toSubscriber(order.id, envelope, hub);
  }
}
