import { defineSimulator } from '../kit/index.js';
import type { Installer } from '../kit/simulator.js';
import { BUYER } from './catalogue.js';
import { DEVIATIONS } from './deviations.js';
import { errorReply } from './errors.js';
import { Inventory } from './inventory.js';
import { ORDER_STEPS } from './lifecycle.js';
import { API_PATH, type OrderData } from './model.js';
import { leave } from './orders.js';
import { clientOf, routes, TOKEN_PATH } from './routes.js';
import { STORIES } from './stories.js';
import { TASK_STEPS } from './tasks.js';

const STEPS = { ...ORDER_STEPS, ...TASK_STEPS };

/** A seller that follows the AG-FIT 622 user guide, release 2.0.0. */
export const fitSeller = (id: string): Installer =>
  defineSimulator<OrderData>({
    id,
    dialect: 'fit',
    stories: STORIES,
    deviations: DEVIATIONS,
    env: (url) => ({
      BASE_URL: url + API_PATH,
      TOKEN_URL: url + TOKEN_PATH,
      CLIENT_ID: clientOf(id).id,
      CLIENT_SECRET: clientOf(id).secret,
      BUYER_ID: BUYER.id,
      BUYER_NAME: BUYER.name,
      CONTRACT_ID: BUYER.contractId,
    }),
    problem: errorReply,
    routes,
    perform(seller, order, step) {
      const action = STEPS[step.name];
      if (!action) throw new Error(`The fit simulator has no step named ${step.name}`);
      action(seller, order, step);
    },
    deliveryDate: ({ data }, { name }) =>
      name === 'passPointOfNoReturn' || name === 'complete' ? data.resource.expectedCompletionDate : undefined,
    leave,
    installed: (seller, productId) => new Inventory(seller).productsWith(productId),
  });
