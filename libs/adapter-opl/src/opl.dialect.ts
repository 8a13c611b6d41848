import { placing, probe, text, type Adapter, type Dialect } from '#adapter';
import { address } from './address.js';
import { assumptions } from './assumptions.js';
import { buyerOf, SETTINGS } from './buyer.js';
import { CARRIES } from './carries.js';
import { RULE_CODES } from './checks.js';
import { exampleNotification, examples } from './examples.js';
import { forms } from './forms.js';
import { inventory } from './inventory.js';
import { readNotification } from './notifications.js';
import { readError } from './read-error.js';
import { readOrder } from './read-order.js';
import { validate } from './rules.js';
import { scenarios } from './scenarios.js';
import { submit, wireItemId } from './submit.js';
import { tasks } from './tasks.js';
import { remember, versionIn } from './version.js';

/** Orange Polska's wholesale FTTH API: TMF622 R17.5 with no GET and no hub, and TMF637. */
export const opl: Dialect = {
  name: 'opl',
  title: 'Orange Polska (OPL)',
  shortName: 'OPL',
  country: 'PL',
  timeZone: 'Europe/Warsaw',
  holidays: {
    dates: ['01-01', '01-06', '05-01', '05-03', '08-15', '11-01', '11-11', '12-24', '12-25', '12-26'],
    daysAfterEaster: [1, 60],
  },
  address,
  orderTypes: ['new', 'switch', 'change', 'terminate', 'assist'],
  taskKinds: ['cancel', 'accept', 'decline', 'reschedule', 'addInformation'],
  settings: SETTINGS,
  carries: CARRIES,
  ruleCodes: RULE_CODES,
  lines: {
    change: 'changed',
    terminate: 'all',
    referencedBy: ['linkId'],
    lineNamesOf: ({ product }) =>
      (product?.productCharacteristic ?? []).flatMap(({ name, value }) => (name === 'linkId' && text(value)) || []),
    devices: ['CPE', 'STB', 'ACCESS_TERMINAL', 'POE_INJECTOR'],
    oneOffTasks: ['ADDITIONALTASK'],
    lastingRoles: ['customer', 'owner'],
  },
  forms,
  examples,
  exampleNotification,
  assumptions,
  scenarios,
  adapter(settings) {
    const buyer = buyerOf(settings);
    const { buyerId } = buyer;
    const readWithVersion: Adapter['readOrder'] = (body, headers) => {
      const report = readOrder(body, buyerId);
      return report && { ...report, memo: remember(versionIn(body, headers)) };
    };
    return {
      validate: (order) => validate(order, buyerId),
      wireItemId,
      submit: (order, now) => placing(order, submit(order, buyerId, now), readWithVersion),
      readOrder: readWithVersion,
      readError,
      readNotification: (body, listener) => readNotification(body, listener, buyerId),
      tasks: tasks(buyer),
      inventory: buyer.hasInventory ? inventory(buyerId) : undefined,
      probes: [
        ...(buyer.hasInventory ? [probe('/product', 'INVENTORY_URL')] : []),
        ...(buyer.patchBase ? [probe('/productOrder/0', buyer.patchBase)] : []),
      ],
    };
  },
};
