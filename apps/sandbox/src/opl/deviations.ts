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
} from '../kit/index.js';
import { refusal } from './errors.js';

const isQuestion = (event: Json, fieldPath: string): boolean => String(event.fieldPath).startsWith(fieldPath);

export const DEVIATIONS: Record<string, Deviation> = {
  'one-credential': {
    description: 'OPL wants an API key as well.',
    request: ({ headers }) => requireApiKey(headers),
  },
  'patch-url': {
    description: 'A PATCH is served only under productOrderManagement.',
    request({ method, path }) {
      if (method === 'PATCH' && path.includes('productOrderingManagement'))
        throw refusal(61, 'PATCH is not offered here');
    },
  },
  'search-filters': {
    description: 'The filters of a search have no ".eq".',
    request({ query }) {
      const unknown = [...query.keys()].find((name) => name.endsWith('.eq'));
      if (unknown) throw refusal(28, `The query parameter ${unknown} is unknown`);
    },
  },
  'migration-category': {
    description: 'A migration is marked CHANGE_OWNER.',
    request({ body }) {
      refuseAny(where(body, 'value', 'OWNER_CHANGE'), 'additionalCategory has an unknown value');
      replace(body, 'value', 'CHANGE_OWNER', 'OWNER_CHANGE');
    },
  },
  'phone-attribute': {
    description: 'A person’s phone is phoneNumber.',
    request({ body }) {
      refuseAny(having(body, 'number'), 'relatedParty.phoneNumber is required');
      rename(having(body, 'phoneNumber'), 'phoneNumber', 'number');
    },
  },
  'appointment-optional': {
    description: 'An order that adds an access needs an appointment.',
    request({ body }) {
      const accesses = where(body, 'action', 'add').filter((item) => having(item, 'place').length > 0);
      refuseAny(
        accesses.filter(({ appointment }) => !appointment),
        'orderItem.appointment is required',
      );
    },
  },
  'known-states': {
    description: 'A completed order is called delivered.',
    ...inAllItSays((body) => replace(body, 'state', 'completed', 'delivered')),
  },
  'etag-in-412': {
    description: 'A 412 has no ETag.',
    reply(reply) {
      if (reply.status === 412) reply.headers = undefined;
    },
  },
  'order-in-412': {
    description: 'The order in a 412 is wrapped in whProductOrder.',
    reply(reply) {
      if (reply.status === 412) reply.body = { whProductOrder: reply.body };
    },
  },
  'whole-items-in-patch': {
    description: 'An item in a PATCH may have only its id and appointment.',
    request({ method, body }) {
      if (method === 'PATCH') refuseAny(having(body, 'action'), 'orderItem may have only id and appointment');
    },
  },
  'estimate-amount': {
    description: 'The amount of an estimate is called estimateAmount.',
    ...inAllItSays((body) => replace(body, 'name', 'costEstimation', 'estimateAmount')),
  },
  'proposed-date': {
    description: 'A proposed date is called proposedDate.',
    event(event) {
      if (!isQuestion(event, 'accept=requestedCompletionDate')) return;
      event.fieldPath = 'accept=proposedDate';
      rename(having(event, 'requestedCompletionDate'), 'requestedCompletionDate', 'proposedDate');
    },
  },
  'item-in-resource-path': {
    description: 'A question about missing information names the first item by its position, 0.',
    event(event) {
      if (isQuestion(event, 'missing=')) event.resourcePath = `${String(event.resourcePath)}/orderItem/0`;
    },
  },
  'cancel-refers-to-order': {
    description: 'A cancel task must refer to a Product.',
    request({ path, body }) {
      if (!path.endsWith('/cancelProductOrderTask')) return;
      refuseAny(where(body, '@referredType', 'WHProductOrder'), 'productOrder.@referredType must be Product');
      replace(body, '@referredType', 'Product', 'WHProductOrder');
    },
  },
  'donor-role': {
    description: 'Notifications call the donor of a migration dawca.',
    event: (event) => replace(event, 'role', 'donor', 'dawca'),
  },
  'donor-may-cancel': {
    description: 'A donor may cancel only with the code 3005.',
    request: ({ body }) => refuseAny(where(body, 'cancelReasonCode', '3002'), 'cancelReasonCode 3002 is not allowed'),
  },
};
