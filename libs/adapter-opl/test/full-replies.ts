import type { FullReplies } from '../../adapter/test/nothing-lost.js';
import { orders } from './fixtures.js';
import { adapter, asSent, now, rtn } from './support.js';

const placed = orders.change;
const request = asSent(adapter.submit(placed, now).request.body);
const [line, ...devices] = request.orderItem;
const day = (n: number) => `2027-04-${n}T08:00:00Z`;

const place = {
  ...line.product.place,
  name: 'Długa 7, Przykładowo',
  cityCode: '0918123',
  cityName: 'Przykładowo',
  streetCode: '04434',
  streetName: 'Długa',
  streetNr: '7',
  postcode: '05-500',
  apartmentNumber: '3',
};

const addedItem = {
  id: '4',
  action: 'add',
  quantity: '1',
  state: 'held',
  productOffering: { id: 'ADDITIONALTASK', name: 'Prace dodatkowe' },
  appointment: { id: '55501299', description: 'Po południu' },
  orderItemRelationship: [{ id: '1', type: 'RELIES_ON' }],
  product: {
    id: '7010',
    name: 'Okablowanie',
    productSpecification: { id: 'ADDITIONALTASK', name: 'Prace', version: '2' },
    characteristic: [{ name: 'taskTypeId', value: 'MODSIECDOMFTTH' }],
    productRelationship: [{ type: 'RELIES_ON', product: { id: '7001', name: 'Łącze' } }],
  },
};

const underWay = {
  ...request,
  ...rtn('2003'),
  id: '900',
  state: 'inprogress',
  priority: '2',
  orderDate: day(10),
  requestedStartDate: day(11),
  expectedCompletionDate: day(20),
  notificationContact: 'zamowienia@example.org',
  channel: { id: 'WEB', name: 'Portal', role: 'sprzedaż' },
  note: [...request.note, { text: 'Potrzebna drabina', author: 'OPL', date: day(12) }],
  documents: [...request.documents, { id: '8800777', name: 'Kosztorys' }],
  productOrderCharacteristic: [...request.productOrderCharacteristic, { name: 'costEstimation', value: '350' }],
  relatedParty: [
    ...request.relatedParty,
    { role: 'technician', id: 'T-1', name: 'Jan Monter', number: '+48220000009', emailAddress: 'jan@example.org' },
    { role: 'technician', id: 'T-2', name: 'Ewa Spawacz', phoneNumber: '+48220000010' },
  ],
  orderItem: [{ ...line, state: 'inprogress', product: { ...line.product, place } }, ...devices, addedItem],
};

const leaving = {
  ...underWay,
  externalId: 'INNY-12',
  relatedParty: [
    request.relatedParty[0],
    { role: 'owner', id: '17', name: 'Nowa Sieć' },
    { role: 'donor', id: '4', name: 'Przykładowy Operator' },
  ],
  orderItem: [{ ...underWay.orderItem[0], action: 'delete' }, addedItem, { id: '5', state: 'held' }],
};

export const fullReplies: FullReplies = {
  placed,
  replies: {
    underWay,
    completed: { ...request, id: '900', state: 'completed', completionDate: day(20) },
    failed: { ...request, ...rtn('2006'), id: '900', state: 'failed', completionDate: day(20) },
  },
  opened: {
    orders: { leaving, cancelled: { ...leaving, state: 'cancelled', completionDate: day(20), orderItem: [] } },
    notification: (whProductOrder) => ({ eventType: 'ProductOrderStateChangeNotification', event: { whProductOrder } }),
  },
  echoes: {
    'Our reference, by which the order is found': ['externalId'],
    'The specification that we ordered under': ['productOrderSpecification.*'],
    'Our own name': ['relatedParty.1.name'],
    'Our own note, which is known by its text': ['note.0.author', 'note.0.date'],
    'What our own items ask for, and how they depend on each other': [
      'orderItem.1.action',
      'orderItem.2.action',
      'orderItem.2.orderItemRelationship.0.id',
    ],
  },
  leftOut: {},
};
