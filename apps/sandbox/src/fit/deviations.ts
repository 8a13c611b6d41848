import {
  having,
  inAllItSays,
  refuseAny,
  rename,
  replace,
  requireApiKey,
  where,
  type Deviation,
  type Json,
  type Request,
} from '../kit/index.js';
import { BUYER } from './catalogue.js';
import { refuse } from './errors.js';
import { API_PATH } from './model.js';

const isOrder = ({ method, path }: Request): boolean => method === 'POST' && path.endsWith('/productOrder');
const isTask = ({ method, path }: Request): boolean => method === 'POST' && path.endsWith('ProductOrder');

export const DEVIATIONS: Record<string, Deviation> = {
  'token-is-enough': {
    description: 'The seller wants an API key as well.',
    request({ path, headers }) {
      if (path.startsWith(API_PATH)) requireApiKey(headers);
    },
  },
  'reference-filter': {
    description: 'The filter on the buyer’s reference is externalId, and any other finds nothing.',
    request({ query }) {
      if (query.has('externalId.id')) query.set('externalId.id', '');
      if (query.has('externalId')) query.set('externalId.id', query.get('externalId') ?? '');
      query.delete('externalId');
    },
  },
  'order-list': {
    description: 'A list of orders needs a filter.',
    request({ query }) {
      if (query.has('offset') && !query.has('category')) refuse('invalidQuery', 'A filter is required');
    },
  },
  'seller-sets-state': {
    description: 'The buyer must send state and the other mandatory attributes.',
    request(request) {
      if (!isOrder(request) && !isTask(request)) return;
      const body = request.body as Json;
      if (!body.state) refuse('missingField', 'state is missing');
      for (const name of ['state', 'creationDate', 'stateChangeDate', 'requestDate'])
        Reflect.deleteProperty(body, name);
    },
  },
  'switch-category': {
    description: 'A switch has the category providerChange.',
    request({ body }) {
      const isSwitch = where(body, 'agreementType', 'providerChangeAgreement').length > 0;
      if (isSwitch) refuseAny(where(body, 'category', 'new'), 'category must be providerChange');
      replace(body, 'category', 'providerChange', 'new');
    },
  },
  'change-category': {
    description: 'A move to another offering is a productModification.',
    request({ body }) {
      refuseAny(where(body, 'category', 'productChange'), 'category must be productModification');
      const moves = where(body, 'action', 'modify').some(({ productOffering }) => productOffering);
      if (moves) replace(body, 'category', 'productModification', 'productChange');
    },
  },
  'task-reference-type': {
    description: 'A task’s reference has the type externalTaskId.',
    request(request) {
      if (!isTask(request)) return;
      const { body } = request;
      refuseAny(where(body, 'externalIdentifierType', 'externalOrderId'), 'externalIdentifierType is not valid');
      replace(body, 'externalIdentifierType', 'externalTaskId', 'externalOrderId');
    },
  },
  'qualification-item': {
    description: 'A qualification’s item is named by id.',
    request({ body }) {
      const references = where(body, '@type', 'ProductOfferingQualificationItemRef');
      refuseAny(having(references, 'itemId'), 'productOfferingQualificationItem.id is missing');
      rename(references, 'id', 'itemId');
    },
  },
  'short-address': {
    description: 'A new line needs its whole address.',
    request(request) {
      const isNew = isOrder(request) && where(request.body, 'category', 'new').length > 0;
      if (isNew && having(request.body, 'streetName').length === 0) refuse('missingField', 'streetName is missing');
    },
  },
  'combined-task': {
    description: 'A task that adds information does nothing else.',
    request: ({ body }) =>
      refuseAny(
        having(body, 'category').filter(
          ({ category }) => Array.isArray(category) && category.includes('add') && category.length > 1,
        ),
        'category add cannot be combined with another',
      ),
  },
  'event-envelope': {
    description: 'An event has its order under order.',
    event: (event) => rename(having(event, 'productOrder').slice(0, 1), 'productOrder', 'order'),
  },
  'known-states': {
    description: 'A completed order is called delivered.',
    ...inAllItSays((body) => replace(body, 'state', 'completed', 'delivered')),
  },
  'zoneless-times': {
    description: 'An event’s time is UTC, and has no zone.',
    event(event) {
      event.eventTime = new Date().toISOString().replace('Z', '');
    },
  },
  'line-id-name': {
    description: 'The line id is called lineId.',
    ...inAllItSays((body) => rename(having(body, 'accessLineId'), 'accessLineId', 'lineId')),
  },
  'error-shape': {
    description: 'An error has errorCode and errorText.',
    reply(reply) {
      const [error] = where(reply.body, '@type', 'Error');
      if (error) reply.body = { errorCode: error.code, errorText: error.message };
    },
  },
  'reference-echoed': {
    description: 'The owner of the buyer’s reference is given as the buyer’s number.',
    ...inAllItSays((body) => replace(body, 'owner', BUYER.name, BUYER.id)),
  },
  'respond-time': {
    description: 'The time for an answer to a leaving customer is called deadline.',
    ...inAllItSays((body) => rename(having(body, 'respondTime'), 'respondTime', 'deadline')),
  },
  'leaving-agreement': {
    description: 'A leaving customer’s order has a preAgreement, and no providerChangeInfo.',
    ...inAllItSays((body) => {
      for (const order of where(body, 'category', 'termination')) {
        replace(order, 'agreementType', 'providerChangeAgreement', 'preAgreement');
        delete order.providerChangeInfo;
      }
    }),
  },
  'says-accepted': {
    description: 'An order stays acknowledged until work starts.',
    ...inAllItSays((body) => replace(body, 'state', 'accepted', 'acknowledged')),
  },
};
