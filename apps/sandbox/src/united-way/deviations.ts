import {
  having,
  inAllItSays,
  refuseAny,
  rename,
  replace,
  where,
  type Deviation,
  type Json,
  type Request,
} from '../kit/index.js';
import { ACCOUNT } from './account.js';
import { refuse } from './errors.js';

const isOrder = ({ method, path }: Request): boolean => method === 'POST' && /\/productorder$/i.test(path);
const itemsIn = (body: unknown): Json[] => having(body, 'action');
const productOf = (item: Json): Json => (item.product ?? {}) as Json;

export const DEVIATIONS: Record<string, Deviation> = {
  'event-envelope': {
    description: 'An event has its order in payload.',
    event(event) {
      const [holder] = having(event, 'productOrder');
      if (holder !== event.event) return;
      event.payload = holder?.productOrder;
      delete event.event;
    },
  },
  'known-states': {
    description: 'A completed order is called delivered.',
    ...inAllItSays((body) => replace(body, 'state', 'completed', 'delivered')),
  },
  'error-note-code': {
    description: 'An error note has its code in an attribute of its own.',
    ...inAllItSays((body) => {
      for (const note of where(body, '@type', 'errorNote')) {
        const [code, ...words] = String(note.text).split(' ');
        Object.assign(note, { code, text: words.join(' ') });
      }
    }),
  },
  'error-reasons': {
    description: 'An error that the buyer must solve has the reason CLIENT.',
    ...inAllItSays((body) => replace(body, 'reason', 'ORT', 'CLIENT')),
  },
  'item-term': {
    description: 'An item’s term is in its product.',
    ...inAllItSays((body) => {
      for (const item of itemsIn(body)) {
        productOf(item).itemTerm = item.itemTerm;
        delete item.itemTerm;
      }
    }),
  },
  'product-ids': {
    description: 'A product’s id is called assetId.',
    ...inAllItSays((body) => rename(itemsIn(body).map(productOf), 'id', 'assetId')),
  },
  'list-shows-reference': {
    description: 'A list shows only ids and states, unless fields are asked for.',
    reply(reply, { query }) {
      if (Array.isArray(reply.body) && !query.has('fields'))
        reply.body = (reply.body as Json[]).map(({ id, state }) => ({ id, state }));
    },
  },
  'expired-token-code': {
    description: 'An expired token has the code 41.',
    reply: ({ body }) => replace(body, 'code', 42, 41),
  },
  'cancellation-states': {
    description: 'A cancellation that is turned down is called refused.',
    ...inAllItSays((body) => replace(body, 'state', 'terminatedWithError', 'refused')),
  },
  'cancellation-fields': {
    description: 'A cancellation needs a requestedCancellationDate.',
    request({ body }) {
      refuseAny(having(body, 'effectiveCancellationDate'), 'requestedCancellationDate is missing');
      rename(having(body, 'requestedCancellationDate'), 'requestedCancellationDate', 'effectiveCancellationDate');
    },
  },
  'appointment-on-item': {
    description: 'An appointment belongs in the product.',
    request({ body }) {
      refuseAny(
        itemsIn(body).filter(({ appointment }) => appointment),
        'productOrderItem.appointment is unknown',
      );
      for (const item of itemsIn(body)) {
        item.appointment = productOf(item).appointment;
        delete productOf(item).appointment;
      }
    },
  },
  'party-name': {
    description: 'A party on a product takes no name.',
    request({ body }) {
      const parties = itemsIn(body).map((item) => productOf(item).relatedParty);
      refuseAny(having(parties, 'name'), 'relatedParty.name is unknown');
    },
  },
  'street-suffix': {
    description: 'A street number has no suffix.',
    request: ({ body }) =>
      refuseAny(
        having(body, 'streetNr').filter(({ streetNr }) => String(streetNr).includes(' ')),
        'streetNr must be a number',
      ),
  },
  'order-path': {
    description: 'Orders are served only under /productorder.',
    request({ path }) {
      if (path.includes('/productOrder')) refuse('notFound', 'Nothing is served here');
    },
  },
  'attribute-spellings': {
    description: 'An order has productorderSpecification and productCharacteristics.',
    request(request) {
      if (!isOrder(request)) return;
      const { body } = request;
      refuseAny(having(body, 'productOrderSpecification'), 'productorderSpecification is missing');
      rename(having(body, 'productorderSpecification'), 'productorderSpecification', 'productOrderSpecification');
      rename(having(body, 'productCharacteristics'), 'productCharacteristics', 'productCharacteristic');
      replace(body, 'subUnitType', 'TradingName', 'tradingName');
    },
  },
  'bundle-flag': {
    description: 'isBundle marks the items that another bundles.',
    request(request) {
      if (!isOrder(request)) return;
      const items = itemsIn(request.body);
      const bundled = where(items, 'relationshipType', 'bundles').map(({ id }) => id);
      refuseAny(
        items.filter((item) => productOf(item).isBundle && !bundled.includes(item.id)),
        'isBundle is set on an item that no other bundles',
      );
      for (const item of items)
        productOf(item).isBundle = !bundled.includes(item.id) || where(item, 'relationshipType', 'bundles').length > 0;
    },
  },
  'agreement-on-contract': {
    description: 'An order names no agreement, since the buyer has only one.',
    request(request) {
      if (!isOrder(request)) return;
      refuseAny(having(request.body, 'agreement'), 'product.agreement is unknown');
      const [contract = {}] = itemsIn(request.body);
      productOf(contract).agreement = [{ id: ACCOUNT.agreementId, '@type': 'AgreementItemRef' }];
    },
  },
  'buyer-name': {
    description: 'The buyer needs its name.',
    request: ({ body }) =>
      refuseAny(
        where(body, 'role', 'buyer').filter(({ name }) => !name),
        'The name of the buyer is missing',
      ),
  },
};
