import { instant, object, objects, text, word, wordTable } from '#adapter';
import type { ItemAction, ItemReport, JsonObject, Note, OrderState, RelationshipType, Report } from '#model';
import { hintsAtDuplicate, stateReason } from './codes.js';
import { operatorId, readEach, readProduct, readRef } from './read-product.js';
import { orderState } from './states.js';
import { ITEM_RELATIONSHIPS, WIRE_ZONE } from './wire.js';

const itemAction = wordTable<ItemAction>({ add: 'add', modify: 'modify', delete: 'delete', noChange: 'noChange' });

const relationshipType = wordTable<RelationshipType>({
  [ITEM_RELATIONSHIPS.reliesOn]: 'reliesOn',
  [ITEM_RELATIONSHIPS.replaces]: 'replaces',
});

/** A code that lingers from an earlier failed visit does not explain these. */
const UNTROUBLED: readonly (OrderState | undefined)[] = ['acknowledged', 'inProgress', 'completed'];

export function readOrder(body: unknown, buyerId: string): Report | undefined {
  const order = object(body);
  const providerOrderId = text(order.id);
  if (providerOrderId === undefined) return undefined;

  const said = text(order.state);
  const state = orderState(said);
  const { code, description } = additionalState(order);
  const reasons = (code ?? description) && !UNTROUBLED.includes(state) ? [stateReason(code, description)] : undefined;
  const donor = weAreDonor(order, buyerId);
  const ours = !donor && (operatorId(order, 'owner') ?? buyerId) === buyerId;
  const items = readEach(order.orderItem, readItem);
  return {
    providerOrderId,
    reference: ours ? text(order.externalId) : undefined,
    state: state && said ? { state, word: said } : undefined,
    reasons,
    maybeDuplicate: state === 'rejected' ? hintsAtDuplicate(reasons ?? []) : undefined,
    dates: present({
      expectedCompletionDate: instant(order.expectedCompletionDate, WIRE_ZONE),
      completionDate: instant(order.completionDate, WIRE_ZONE),
    }),
    details: present({
      costEstimation: orderCharacteristic(order, 'costEstimation'),
      appointmentImpossible: orderCharacteristic(order, 'appointmentImpossible'),
      additionalState: present({ code, description }),
      recipientReference: donor ? text(order.externalId) : undefined,
    }),
    // What a migration adds belongs to the operator that takes the line, and must not reach our inventory.
    items: donor ? items?.filter(({ item }) => item?.action === 'delete') : items,
    notes: readEach(order.note, readNote),
    remark: said && !state ? `OPL reports the order in a state that we do not know: ${said}.` : undefined,
  };
}

/** Another operator is taking one of our lines. An `externalId` that we do not know is no proof of that. */
export function weAreDonor(order: JsonObject, buyerId: string): boolean {
  return operatorId(order, 'donor') === buyerId && operatorId(order, 'owner') !== buyerId;
}

export function additionalState(order: JsonObject): { type?: string; code?: string; description?: string } {
  const state = objects(order.additionalState)[0] ?? {};
  return { type: word(state['@type']), code: text(state.code), description: text(state.description) };
}

export function orderCharacteristic(order: JsonObject, name: string): string | undefined {
  return text(objects(order.productOrderCharacteristic).find((entry) => word(entry.name) === word(name))?.value);
}

function readItem(item: JsonObject): ItemReport | undefined {
  const id = text(item.id);
  if (id === undefined) return undefined;
  const product = readProduct(object(item.product));
  const appointment = readRef(item.appointment);
  const action = itemAction(item.action);
  return {
    id,
    state: orderState(item.state),
    productId: product.id,
    characteristics: product.productCharacteristic,
    appointment,
    item: action && {
      action,
      productOffering: readRef(item.productOffering),
      product,
      appointment,
      productOrderItemRelationship: readEach(item.orderItemRelationship, (link) => {
        const [target, type] = [text(link.id), relationshipType(link.type)];
        return target && type ? { id: target, relationshipType: type } : undefined;
      }),
    },
  };
}

function readNote(note: JsonObject): Note | undefined {
  const said = text(note.text);
  return said ? { text: said, author: text(note.author), date: instant(note.date, WIRE_ZONE) } : undefined;
}

/** Only the entries that have a value, and nothing if none has. */
function present<T>(values: Record<string, T | undefined>): Record<string, T> | undefined {
  const entries = Object.entries(values).filter((entry): entry is [string, T] => entry[1] !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
