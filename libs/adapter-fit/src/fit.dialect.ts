import { object, placing, type Dialect } from '#adapter';
import type { Report } from '#model';
import { assumptions } from './assumptions.js';
import { SERVICE_CONTRACT, type Buyer } from './buyer.js';
import { carries } from './carries.js';
import { readError } from './codes.js';
import { exampleNotification, examples } from './examples.js';
import { forms } from './forms.js';
import { address } from './item-rules.js';
import { lookup } from './lookup.js';
import { readNotification } from './notifications.js';
import { earlierOrders } from './options.js';
import { polledQuestions } from './questions.js';
import { LASTING_ROLES } from './parties.js';
import { lineFields, spellId } from './product.js';
import { readOrder } from './read-order.js';
import { validate } from './rules.js';
import { scenarios } from './scenarios.js';
import { asking, withCurrentQuestion } from './sellers-orders.js';
import { serviceContracts, singleContracts, submit } from './submit.js';
import { taskOperations } from './tasks.js';
import { ZONE } from './time.js';

export const fit: Dialect = {
  name: 'fit',
  title: 'FIT (AG-FIT 622 v2)',
  shortName: 'FIT',
  country: 'DE',
  timeZone: ZONE,
  // Those of all of Germany. An order does not say which federal state it is for.
  holidays: { dates: ['01-01', '05-01', '10-03', '12-25', '12-26'], daysAfterEaster: [-2, 1, 39, 50] },
  address,
  orderTypes: ['new', 'switch', 'change', 'terminate'],
  taskKinds: ['cancel', 'accept', 'decline', 'reschedule', 'amend', 'addInformation', 'close'],
  settings: { BUYER_ID: { required: true }, BUYER_NAME: { required: true }, CONTRACT_ID: { required: true } },
  oauthScope: 'read write',
  carries,
  lines: {
    change: 'path',
    terminate: 'root',
    identifiedBy: ['accessLineId'],
    referencedBy: ['singleContract'],
    lineNamesOf: ({ product }, order) =>
      [lineFields(product).accessLineId, ...singleContracts(order)].filter((name) => name !== undefined),
    spellId,
    findsPartsByOffering: true,
    lastingRoles: LASTING_ROLES,
    lastingAgreements: serviceContracts,
    agreementName: SERVICE_CONTRACT,
  },
  forms,
  examples,
  exampleNotification,
  assumptions,
  scenarios,
  adapter({ BUYER_ID = '', BUYER_NAME = '', CONTRACT_ID = '' }) {
    const buyer: Buyer = { number: BUYER_ID, carrierCode: BUYER_NAME, contract: CONTRACT_ID };
    const readWholeOrder = (body: unknown): Report | undefined => {
      const report = readOrder(body, buyer);
      return report && asking(withCurrentQuestion(report, object(body)), polledQuestions(report, object(body)));
    };
    return {
      configuredAgreement: { id: buyer.contract, name: SERVICE_CONTRACT },
      validate,
      earlierOrders,
      submit: (order, now) => placing(order, submit(order, buyer, now), readWholeOrder),
      readOrder: readWholeOrder,
      readError,
      readNotification: (body, listener) => readNotification(body, listener, buyer),
      tasks: taskOperations(buyer),
      lookup: lookup(buyer, readWholeOrder),
    };
  },
};
