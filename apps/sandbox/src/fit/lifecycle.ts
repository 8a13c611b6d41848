import { randomUUID } from 'node:crypto';
import { eventTime, nextId, type Step } from '../kit/index.js';
import { LINES, offersLine, offersOption } from './catalogue.js';
import { moveOrder, notify, notifyChanged } from './events.js';
import { Inventory } from './inventory.js';
import { MESSAGES } from './messages.js';
import { germanTime, type FitOrder, type OrderState, type Seller } from './model.js';
import { ask, carryOn } from './questions.js';
import { review } from './review.js';
import type { Message, Party } from './schemas.js';
import { plays } from './stories.js';
import { bookVisit } from './visits.js';

export type Action = (seller: Seller, order: FitOrder, step: Step) => void;

const SELLERS_CONTACT: Party = {
  '@type': 'RelatedPartyOrPartyRole',
  role: 'orderManagementSupplierContact',
  partyOrPartyRole: {
    '@type': 'Individual',
    salutation: 'Frau',
    givenName: 'Berta',
    familyName: 'Beispiel',
    contactMedium: [
      { '@type': 'PhoneContactMedium', contactType: 'fixed', phoneNumber: '+493023125000' },
      { '@type': 'EmailContactMedium', contactType: 'email', emailAddress: 'auftrag@seller.example' },
    ],
  },
};

export function end(seller: Seller, order: FitOrder, state: OrderState, message?: Message): void {
  seller.steps.plan(order, []);
  order.data.question = undefined;
  moveOrder(seller, order, state, message);
}

export function cancel(seller: Seller, order: FitOrder, message: Message, isCharged: boolean): void {
  order.data.resource.orderIsChargingRelevant = isCharged;
  notifyChanged(seller, order, 'orderIsChargingRelevant');
  end(seller, order, 'cancelled', message);
}

function decide(seller: Seller, order: FitOrder): void {
  const objection = review(seller, order);
  if (objection) end(seller, order, 'rejected', objection);
  else if (plays(order, 'reject')) rejectWithAlternative(seller, order);
  else accept(seller, order);
}

function rejectWithAlternative(seller: Seller, order: FitOrder): void {
  const { resource } = order.data;
  const item = resource.productOrderItem.find((each) => each.action !== 'delete' && offersLine(each));
  const name = LINES.find((line) => line !== item?.productOffering?.name);
  if (item) item.alternateProductOffering = { '@type': 'ProductOffering', name };
  resource.earliestOrderRetry = germanTime(new Date(resource.requestedCompletionDate), { days: 30 });
  notifyChanged(seller, order, 'earliestOrderRetry', ...(item ? ['productOrderItem'] : []));
  end(seller, order, 'rejected', MESSAGES.notAvailable);
}

function accept(seller: Seller, order: FitOrder): void {
  moveOrder(seller, order, 'accepted', MESSAGES.asOrdered);
  (order.data.resource.relatedParty ??= []).push(SELLERS_CONTACT);
  // The working group's example of this event has no zone in its time, so buyers must expect that.
  const localTime = germanTime(eventTime(order), { includeOffset: false });
  notify(seller, order, 'AttributeValueChange', { fieldPath: [{ path: '/relatedParty' }], eventTime: localTime });
}

function confirm(seller: Seller, order: FitOrder): void {
  const { resource } = order.data;
  resource.expectedCompletionDate = resource.requestedCompletionDate;
  const inventory = new Inventory(seller);
  inventory.identify(order);
  resource.productOrderItem.forEach(bookVisit);
  const signed = inventory.signContract(order) ? ['agreement'] : [];
  notifyChanged(seller, order, 'expectedCompletionDate', 'productOrderItem', ...signed);
}

function swapItem(seller: Seller, order: FitOrder): void {
  const items = order.data.resource.productOrderItem;
  const option = items.findLast((item) => item.action === 'add' && offersOption(item));
  // FIT's items have no state and it shows no way to drop one, so this borrows TMF622's.
  if (option) option.state = 'cancelled';
  items.push({
    '@type': 'ProductOrderItem',
    id: String(Math.max(items.length, ...items.map(({ id }) => Number(id) || 0)) + 1),
    action: 'add',
    productOffering: { '@type': 'ProductOffering', name: 'AUFTRAG_REPARATUR_EL' },
  });
  new Inventory(seller).identify(order);
  notifyChanged(seller, order, 'productOrderItem');
}

function replaceDevice(seller: Seller, order: FitOrder): void {
  const { resource } = order.data;
  const device = { hardwareIdType: 'OntSerialNumber', hardwareIdValue: `SBX${nextId().slice(-9)}` };
  resource.additionalOrderInformation = { ...resource.additionalOrderInformation, ...device };
  notifyChanged(seller, order, 'additionalOrderInformation');
}

function addExtras(seller: Seller, order: FitOrder): void {
  const { resource } = order.data;
  const [item] = resource.productOrderItem;
  resource.constructionSection = 'BA-17';
  if (item)
    Object.assign(item, { state: 'inProgress.splicing', product: { ...item.product, fibreCabinet: 'NVT-204' } });
  notifyChanged(seller, order, 'constructionSection', 'productOrderItem');
  // The item goes on following its order.
  delete item?.state;
}

function alert(seller: Seller, order: FitOrder, name: string, message: Message): void {
  const jeopardyAlertMessage = [message];
  const alertDate = germanTime(eventTime(order));
  const raised = { '@type': 'ProductOrderJeopardyAlert', id: randomUUID(), name, alertDate, jeopardyAlertMessage };
  (order.data.resource.productOrderJeopardyAlert ??= []).push(raised);
  notify(seller, order, 'JeopardyAlert');
}

function delay(seller: Seller, order: FitOrder): void {
  const { resource } = order.data;
  alert(seller, order, 'delay', MESSAGES.delayed);
  resource.expectedCompletionDate = germanTime(new Date(resource.requestedCompletionDate), { days: 7 });
  notifyChanged(seller, order, 'expectedCompletionDate');
}

function lapse(seller: Seller, order: FitOrder): void {
  // A buyer cannot keep a customer by saying nothing.
  if (order.data.question === 'approval') carryOn(seller, order);
  else cancel(seller, order, MESSAGES.unanswered, true);
}

function passPointOfNoReturn(seller: Seller, order: FitOrder): void {
  (order.data.resource.productOrderMilestone ??= []).push({
    '@type': 'ProductOrderMilestone',
    name: 'pointOfNoReturn',
    milestoneDate: germanTime(eventTime(order)),
    milestoneMessage: [MESSAGES.pointOfNoReturn],
  });
  notify(seller, order, 'Milestone');
}

function complete(seller: Seller, order: FitOrder): void {
  const { resource } = order.data;
  const isConnected = resource.category !== 'new' || !plays(order, 'ready-for-activation');
  new Inventory(seller).install(order, isConnected);
  if (!isConnected) {
    end(seller, order, 'readyForActivation', MESSAGES.notConnected);
    return;
  }
  moveOrder(seller, order, 'completed');
  for (const { action, product, state } of resource.productOrderItem) {
    if (!product || state === 'cancelled') continue;
    if (action === 'add') product.startDate = resource.expectedCompletionDate;
    if (action === 'delete') product.terminationDate = resource.expectedCompletionDate;
  }
  notifyChanged(seller, order, 'productOrderItem');
}

export const ORDER_STEPS: Record<string, Action> = {
  review: decide,
  accept,
  confirm,
  start: (seller, order) => moveOrder(seller, order, 'inProgress'),
  swapItem,
  replaceDevice,
  addExtras,
  delay,
  hold: (seller, order) => moveOrder(seller, order, 'held', MESSAGES.noCapacity),
  ask,
  remind: (seller, order) => alert(seller, order, 'rescheduleReminder', MESSAGES.reminder),
  lapse,
  wait: () => undefined,
  withdraw: (seller, order) => cancel(seller, order, MESSAGES.cancelledBySeller, false),
  abort: (seller, order) => end(seller, order, 'failed', MESSAGES.aborted),
  passPointOfNoReturn,
  complete,
  close: (seller, order) => end(seller, order, 'closed'),
};
