import type { IncomingHttpHeaders } from 'node:http';
import { type Call, defineSimulator, type Reply, requireBasic, type Route } from '../kit/index.js';
import type { Installer } from '../kit/simulator.js';
import { BUYER } from './catalogue.js';
import { takeCancellation, takeOrder } from './create.js';
import { DEVIATIONS } from './deviations.js';
import { problem, refusal } from './errors.js';
import { retrieveProduct, searchProducts, type Swap, swapDevice } from './inventory.js';
import { leave } from './leave.js';
import { perform } from './life.js';
import { activeProducts, findLine } from './lines.js';
import type { Data, OplKit } from './order.js';
import { patchOrder } from './patch.js';
import { INVENTORY_PATH } from './products.js';
import { seed } from './seeds.js';
import { stories } from './stories.js';

declare module '../kit/simulator.js' {
  interface Simulator {
    /** OPL replaces a device with no order: that one, or else the newest on that line or on the newest line. */
    swapDevice?(productId?: string): Swap;
  }
}

const USERNAME = 'sandbox-opl';
const PASSWORD = 'sandbox-opl-password-not-for-production';
const ORDERING_PATH = '/tmf/productOrderingManagement/v1';
/** The document's PATCH samples spell the path differently. */
const PATCH_SAMPLE_PATH = '/tmf/productOrderManagement/v1';

const OPERATIONS: [Route['method'], string, (kit: OplKit, call: Call) => Reply][] = [
  ['POST', `${ORDERING_PATH}/productOrder`, takeOrder],
  ['PATCH', `${ORDERING_PATH}/productOrder/:id`, patchOrder],
  ['PATCH', `${PATCH_SAMPLE_PATH}/productOrder/:id`, patchOrder],
  ['POST', `${ORDERING_PATH}/cancelProductOrderTask`, takeCancellation],
  ['GET', `${INVENTORY_PATH}/product`, searchProducts],
  ['GET', `${INVENTORY_PATH}/product/:id`, retrieveProduct],
];

function admit(method: Route['method'], headers: IncomingHttpHeaders): void {
  requireBasic(headers, USERNAME, PASSWORD);
  if (!/application\/(json|\*)|\*\/\*/i.test(headers.accept ?? '*/*')) throw refusal(62, 'Accept must allow JSON');
  if (method !== 'GET' && !headers['content-type']) throw refusal(25, 'The Content-Type header is required');
}

function routes(kit: OplKit): Route[] {
  return OPERATIONS.map(([method, path, handle]) => ({
    method,
    path,
    kind: method === 'GET' ? 'read' : 'write',
    accepts: method === 'PATCH' ? 'application/merge-patch+json' : undefined,
    guard: (headers) => admit(method, headers),
    handle: (call) => handle(kit, call),
  }));
}

export const opl: Installer = (server, settings) => {
  const installed = defineSimulator<Data>({
    id: 'opl',
    dialect: 'opl',
    stories,
    deviations: DEVIATIONS,
    problem,
    perform,
    deliveryDate: ({ data }, { name }) => (name === 'finish' ? data.resource.requestedCompletionDate : undefined),
    leave,
    installed(kit, productId) {
      const line = findLine(kit, 'id', productId);
      return line ? activeProducts(line).map(({ id, offering }) => ({ id, offering })) : [];
    },
    env: (url) => ({
      BASE_URL: url + ORDERING_PATH,
      INVENTORY_URL: url + INVENTORY_PATH,
      USERNAME,
      PASSWORD,
      BUYER_ID: BUYER,
    }),
    // Called once as the server starts, and the first moment at which the kit is in hand.
    routes(kit) {
      seed(kit);
      installed.simulator.swapDevice = (productId) => swapDevice(kit, productId);
      return routes(kit);
    },
  })(server, settings);
  return installed;
};
