import { FORM, type Call, type Reply, type Route } from '../kit/index.js';
import { ACCOUNT, API_PATH, READ_SCOPE, TOKEN_PATH, WRITE_SCOPE } from './account.js';
import { createCancellation, getCancellation, listCancellations } from './cancellation.js';
import { errorReply, refuse } from './errors.js';
import { deleteHub, registerHub } from './hub.js';
import type { UnitedWay } from './model.js';
import { createOrder, getItem, getOrder, listOrders } from './orders.js';

const TOKEN_LIFETIME_MS = 3_600_000;
const TOKENS_PER_HOUR = 100;

type Operation = [Route['method'], string, Route['kind'], string[], (kit: UnitedWay, call: Call) => Reply];

const OPERATIONS: Operation[] = [
  // The document spells this path both ways.
  ...['/productOrder', '/productorder'].flatMap((path): Operation[] => [
    ['POST', path, 'write', [WRITE_SCOPE], createOrder],
    ['GET', path, 'read', [READ_SCOPE], listOrders],
    // Its table of scopes says read-only here, and its second use case says write.
    ['GET', `${path}/:id`, 'read', [READ_SCOPE, WRITE_SCOPE], getOrder],
    ['GET', `${path}/:id/productOrderItem/:itemId`, 'read', [READ_SCOPE], getItem],
  ]),
  ['POST', '/cancelProductOrder', 'write', [WRITE_SCOPE], createCancellation],
  ['GET', '/cancelProductOrder', 'read', [READ_SCOPE], listCancellations],
  ['GET', '/cancelProductOrder/:id', 'read', [READ_SCOPE], getCancellation],
  ['POST', '/hub', 'setup', [READ_SCOPE], registerHub],
  ['DELETE', '/hub/:id', 'setup', [READ_SCOPE], deleteHub],
];

function issueToken(kit: UnitedWay, call: Call): Reply {
  if (!call.headers.accept?.includes('application/json')) refuse('notAcceptable', 'Accept must be application/json');
  // A token lasts an hour, so the live ones are the hour's. One that a fault cut short is not the caller's waste.
  if (kit.tokens.countLive() >= TOKENS_PER_HOUR) {
    const reply = errorReply('overQuota', `The quota is ${TOKENS_PER_HOUR} tokens an hour: reuse them`);
    return { ...reply, headers: { 'retry-after': '60' } };
  }
  return kit.tokens.grant(call, {
    id: ACCOUNT.clientId,
    secret: ACCOUNT.clientSecret,
    scopes: [READ_SCOPE, WRITE_SCOPE],
    lifetimeMs: TOKEN_LIFETIME_MS,
  });
}

export function routes(kit: UnitedWay): Route[] {
  return [
    { method: 'POST', path: TOKEN_PATH, kind: 'setup', accepts: FORM, handle: (call) => issueToken(kit, call) },
    ...OPERATIONS.map(([method, path, kind, scopes, handle]): Route => ({
      method,
      path: API_PATH + path,
      kind,
      guard(headers) {
        kit.tokens.require(headers, ...scopes);
        if (!/application\/json|\/\*/.test(headers.accept ?? '*/*')) refuse('notAcceptable', 'Only JSON is served');
      },
      handle: (call) => handle(kit, call),
    })),
  ];
}
