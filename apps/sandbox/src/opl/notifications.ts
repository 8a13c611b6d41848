import { randomUUID } from 'node:crypto';
import { eventTime } from '../kit/index.js';
import { type Item, type OplKit, type OplOrder, type Question, represent } from './order.js';
import { extraOnEnvelope, shaped, withoutNewIds } from './shaping.js';

const STATE_CHANGE = 'ProductOrderStateChangeNotification';
const INFORMATION_REQUIRED = 'ProductOrderInformationRequiredNotification';

/** Where in the order each question points, what it wants done there, and what even a sparse one shows. */
const QUESTIONS: Record<Question, { below: string; fieldPath: string; shows?: string[] }> = {
  'cost-estimate': {
    below: '/productOrderCharacteristic',
    fieldPath: 'accept=name/costEstimation',
    shows: ['productOrderCharacteristic'],
  },
  'proposed-date': { below: '', fieldPath: 'accept=requestedCompletionDate', shows: ['requestedCompletionDate'] },
  'failed-visit': { below: '/additionalState', fieldPath: 'accept=code' },
  'missing-information': { below: '', fieldPath: 'missing=documents' },
  'invalid-information': { below: '', fieldPath: 'invalid=note' },
};

const misspells = (order: OplOrder): boolean => order.tags.includes('misspelt');

function send(kit: OplKit, order: OplOrder, eventType: string, event: object, envelope: object = {}): void {
  const time = eventTime(order).toISOString();
  kit.webhooks.toGateway(order.id, {
    ...envelope,
    ...extraOnEnvelope(order),
    eventId: randomUUID(),
    eventTime: time,
    eventType,
    event,
  });
}

function spelledState(order: OplOrder): string {
  return misspells(order) && order.state === 'inprogress' ? 'inProgress' : order.state;
}

export function notifyState(kit: OplKit, order: OplOrder): void {
  const whole = { ...represent(order), state: spelledState(order) };
  const event = {
    whProductOrder: shaped(
      order,
      order.tags.some((tag) => tag === 'late-ids' || tag === 'inventory-ids') ? withoutNewIds(order, whole) : whole,
    ),
  };
  const misspelt = order.final ? 'OrderStateChangeNotification' : `${STATE_CHANGE} `;
  if (misspells(order)) send(kit, order, misspelt, event, { '@type': 'productOrderStateChangeNotification' });
  else send(kit, order, STATE_CHANGE, event);
}

export function notifyQuestion(kit: OplKit, order: OplOrder, question: Question): void {
  const { below, fieldPath, shows } = QUESTIONS[question];
  const resourcePath = `productOrderingManagement/v1/productOrder/${order.id}${below}`;
  const eventType = misspells(order) ? 'ProductOrderInformationRequired' : INFORMATION_REQUIRED;
  const envelope = { '@type': INFORMATION_REQUIRED, resourcePath, fieldPath };
  send(kit, order, eventType, { whProductOrder: shaped(order, represent(order), shows) }, envelope);
}

/** Carries only the items that changed. */
export function notifyItems(kit: OplKit, order: OplOrder, orderItem: Item[]): void {
  const { externalId } = order.data.resource;
  const eventType = `ProductOrderAttributeValueChange${misspells(order) ? 'Notifcation' : 'Notification'}`;
  const changed = { id: order.id, externalId, state: spelledState(order), orderItem };
  send(kit, order, eventType, { whProductOrder: shaped(order, changed, ['orderItem']) });
}

export function notifyTask(kit: OplKit, order: OplOrder, cancelProductOrderTask: object): void {
  send(kit, order, 'CancelProductOrderTaskStateChangeNotification', { cancelProductOrderTask });
}
