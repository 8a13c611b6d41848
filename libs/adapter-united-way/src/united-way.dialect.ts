import { placing, type Dialect } from '#adapter';
import type { Report } from '#model';
import { assumptions } from './assumptions.js';
import { buyerOf, COUNTRY, SETTINGS, TITLE, ZONE } from './buyer.js';
import { CARRIES } from './carries.js';
import { endedCodeIn, isBusy, isTokenExpired, readError } from './codes.js';
import { RULE_CODES } from './checks.js';
import { exampleNotification, examples } from './examples.js';
import { forms } from './forms.js';
import { hub } from './hub.js';
import { lookup } from './lookup.js';
import { readNotification } from './notifications.js';
import { address } from './place-rules.js';
import { readOrder } from './read-order.js';
import { INTERLOCUTOR } from './roles.js';
import { validate } from './rules.js';
import { scenarios } from './scenarios.js';
import { submit } from './submit.js';
import { tasks } from './tasks.js';

export const unitedWay: Dialect = {
  name: 'united-way',
  title: TITLE,
  shortName: TITLE,
  country: COUNTRY,
  timeZone: ZONE,
  holidays: {
    dates: ['01-01', '05-01', '05-08', '07-14', '08-15', '11-01', '11-11', '12-25'],
    daysAfterEaster: [1, 39, 50],
  },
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
    endedCodeIn,
    lastingRoles: ['orderContact', INTERLOCUTOR],
    lastingAgreements: ({ agreement = [] }) => agreement,
  },
  forms,
  examples,
  exampleNotification,
  assumptions,
  scenarios,
  isTokenExpired,
  isBusy,
  adapter(settings) {
    const buyer = buyerOf(settings);
    const read = (body: unknown): Report | undefined => readOrder(body, buyer.roles);
    return {
      configuredAgreement: { id: buyer.contractId },
      validate: (order) => validate(order, buyer.roles),
      submit: (order, now) => placing(order, submit(buyer, order, now), read),
      readOrder: read,
      readError,
      readNotification: (body, listener) => readNotification(body, buyer.roles, listener),
      tasks,
      lookup: lookup(read),
      hub,
    };
  },
};
