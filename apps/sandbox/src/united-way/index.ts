import { defineSimulator } from '../kit/index.js';
import { ACCOUNT, API_PATH, TOKEN_PATH } from './account.js';
import {
  askAboutCancellation,
  assessCancellation,
  cancel,
  grantCancellation,
  refuseCancellation,
} from './cancellation.js';
import { activate, complete, explain, fail, start, tellIds, validate } from './delivery.js';
import { DEVIATIONS } from './deviations.js';
import { errorReply } from './errors.js';
import { addAttributes, replaceDevice, shipDevice } from './extras.js';
import {
  abandon,
  askForAccess,
  askToRebook,
  deleteOrder,
  failVisit,
  hold,
  holdWithNote,
  jeopardy,
  replaceItem,
  resume,
} from './incidents.js';
import { installed } from './inventory.js';
import type { HeldOrder, OrderData, UnitedWay } from './model.js';
import { routes } from './routes.js';
import { STORIES } from './stories.js';

/** What each step of a script does. */
const ACTIONS: Record<string, (kit: UnitedWay, order: HeldOrder, arg: string) => void> = {
  validate,
  explain,
  start,
  activate,
  complete,
  tellIds,
  fail,
  abandon,
  hold,
  holdWithNote,
  askToRebook,
  failVisit,
  askForAccess,
  resume,
  jeopardy,
  replaceItem,
  addAttributes,
  shipDevice,
  replaceDevice,
  delete: deleteOrder,
  assessCancellation,
  askAboutCancellation,
  grantCancellation,
  refuseCancellation,
  cancel,
};

export const unitedWay = defineSimulator<OrderData>({
  id: 'united-way',
  dialect: 'united-way',
  stories: STORIES,
  deviations: DEVIATIONS,
  env: (url) => ({
    BASE_URL: url + API_PATH,
    TOKEN_URL: url + TOKEN_PATH,
    CLIENT_ID: ACCOUNT.clientId,
    CLIENT_SECRET: ACCOUNT.clientSecret,
    BUYER_ID: ACCOUNT.buyerId,
    BUYER_NAME: ACCOUNT.buyerName,
    CONTRACT_ID: ACCOUNT.agreementId,
  }),
  problem: errorReply,
  routes,
  installed,
  perform(kit, order, { name, arg = '' }) {
    const action = ACTIONS[name];
    if (!action) throw new Error(`The United Way simulator has no step named ${name}`);
    action(kit, order, arg);
  },
});
