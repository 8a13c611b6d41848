import type { OutgoingTask, PlacedOrder } from '#adapter';
import type { Question, TaskContent, TaskKind } from '#model';
import { opl } from '../src/opl.dialect.js';
import { newLine, newLineWire, settings } from './fixtures.js';

export const adapter = opl.adapter(settings);
export const now = new Date('2027-03-05T12:00:00Z');
export const asSent = (body: unknown): any => JSON.parse(JSON.stringify(body));

export const estimate = (value: string) => ({ productOrderCharacteristic: [{ name: 'costEstimation', value }] });
export const rtn = (code: string) => ({ additionalState: { '@type': 'RTN', code, description: 'Nikogo nie było' } });

/** The example order as OPL holds it. */
export const held = (more: object = {}) => ({ ...newLineWire, id: '900', state: 'pending', ...more });

export function notify(eventType: string, whProductOrder: object, more: object = {}): any {
  const envelope = { eventId: 'e1', eventTime: '2027-03-04T10:00:00Z', eventType, ...more };
  return adapter.readNotification({ ...envelope, event: { whProductOrder } });
}

export function ask(fieldPath: string | undefined, order: object = {}): Question {
  return notify('ProductOrderInformationRequiredNotification', held(order), { fieldPath }).report.questions[0];
}

export function placed(more: Partial<PlacedOrder> = {}): PlacedOrder {
  const items = newLine.content.productOrderItem.map((item, index) => ({
    ...item,
    id: String(index + 1),
    state: 'pending' as const,
  }));
  return {
    ...newLine,
    origin: 'crm',
    providerOrderId: '900',
    state: 'pending',
    items,
    questions: [],
    milestones: [],
    memo: {},
    tasksAtProvider: [],
    ...more,
  };
}

export function task(kind: TaskKind, content: Partial<TaskContent> = {}, question?: Question): OutgoingTask {
  return { id: 't1', kind, content: { productOrder: { id: newLine.id }, ...content }, question, uncertain: false };
}

export const readProducts = (body: unknown) =>
  adapter.inventory!({ productId: '1' }).read({ status: 200, headers: {}, body });
