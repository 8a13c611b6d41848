import { object, text, type Dialect, type HubOperations, type Lookup } from '#adapter';
import { buyerOf, COUNTRY, SETTINGS, TITLE, ZONE } from './buyer.js';
import { CARRIES } from './carries.js';
import { isTokenExpired, readError } from './codes.js';
import { RULE_CODES } from './checks.js';
import { exampleNotification, examples } from './examples.js';
import { forms } from './forms.js';
import { readNotification } from './notifications.js';
import { address } from './place-rules.js';
import { idInLocation, readOrder } from './read-order.js';
import { INTERLOCUTOR } from './roles.js';
import { validate } from './rules.js';
import { submit } from './submit.js';
import { tasks } from './tasks.js';

const lookup: Lookup = {
  filterIsDocumented: true,
  orderById: (id) => ({ method: 'GET', path: `/productOrder/${encodeURIComponent(id)}` }),
  ordersByReference: (reference) => ({
    method: 'GET',
    path: `/productOrder?externalIdentifier.id=${encodeURIComponent(reference)}`,
  }),
};

const hub: HubOperations = {
  // With no `query`, Orange sends every event type.
  register: (callback) => ({ method: 'POST', path: '/hub', body: { callback } }),
  readId: ({ body, headers }) => text(object(body).id) ?? idInLocation(headers),
  unregister: (id) => ({ method: 'DELETE', path: `/hub/${encodeURIComponent(id)}`, repeatable: true }),
};

export const unitedWay: Dialect = {
  name: 'united-way',
  title: TITLE,
  shortName: TITLE,
  country: COUNTRY,
  timeZone: ZONE,
  address,
  orderTypes: ['new', 'change', 'terminate'],
  taskKinds: ['cancel'],
  settings: SETTINGS,
  oauthScope: 'owf:united-way:product-order:v1:readonly owf:united-way:product-order:v1:write',
  carries: CARRIES,
  ruleCodes: RULE_CODES,
  lines: {
    change: 'path',
    terminate: 'root',
    endedCodes: ['PRO_0008_A'],
    lastingRoles: ['orderContact', INTERLOCUTOR],
    lastingAgreements: ({ agreement = [] }) => agreement,
  },
  forms,
  examples,
  exampleNotification,
  isTokenExpired,
  adapter(settings) {
    const buyer = buyerOf(settings);
    return {
      configuredAgreement: { id: buyer.contractId },
      validate: (order) => validate(order, buyer.roles),
      submit: (order, now) => submit(buyer, order, now),
      readOrder: (body, headers) => readOrder(body, buyer.roles, headers),
      readError,
      readNotification: (body, listener) => readNotification(body, buyer.roles, listener),
      tasks,
      lookup,
      hub,
    };
  },
};
