import { setTimeout as sleep } from 'node:timers/promises';
import type { Request } from './deviations.js';
import { KitProblem, readBody, Refusal, type Call, type Problem, type Reply, type Route } from './http.js';
import type { Kit } from './kit.js';
import { FRONT_DOOR_PAGE, ODD_REPLIES, page, type OddReply } from './odd-replies.js';
import { LOST_REPLY } from './stories.js';

const EARLY_WEBHOOK_PATIENCE_MS = 2_000;
const BAD_GATEWAY = page(502, '502 Bad Gateway');

export type Outcome = Reply | 'reset' | 'hang';

/** One request, from its arrival to its reply, through whichever faults fire. `call.body` is still text. */
export async function exchange<Data>(kit: Kit<Data>, route: Route, call: Call): Promise<Outcome> {
  const request = { ...call, method: route.method, path: route.path };
  const outcome = await answer(kit, route, request);
  return typeof outcome === 'string' ? outcome : kit.deviations.onReply(outcome, request);
}

async function answer<Data>(kit: Kit<Data>, route: Route, call: Request): Promise<Outcome> {
  const { latencyMs } = kit.faults.settings;
  if (latencyMs && route.kind !== 'setup') await sleep(latencyMs, undefined, { ref: false });
  try {
    if (route.kind !== 'setup' && kit.faults.fires('expireTokens')) kit.tokens.expireAll();
    route.guard?.(call.headers);
    const fault = faultBeforeTaking(kit, route);
    if (fault) return fault;
    const request = { ...call, body: readBody(route, call.headers['content-type'], call.body) };
    kit.deviations.onRequest(request);
    const reply = route.handle(request);
    if (reply.status >= 300) return reply;
    return route.kind === 'write' ? await afterTaking(kit, route, reply) : perhapsStale(kit, route, call, reply);
  } catch (error) {
    if (error instanceof Refusal) return error.reply;
    if (error instanceof KitProblem) return kit.definition.problem(error.problem, error.message);
    return kit.definition.problem('internal', `The simulator failed: ${String(error)}`);
  } finally {
    if (route.kind !== 'read') kit.changed();
  }
}

function faultBeforeTaking<Data>({ faults, definition }: Kit<Data>, { kind }: Route): Outcome | undefined {
  const comeBack = (problem: Problem, detail: string): Reply => {
    const reply = definition.problem(problem, detail);
    return { ...reply, headers: { 'retry-after': '1', ...reply.headers } };
  };
  if (kind === 'setup') return undefined;
  if (faults.fires('unavailable')) return comeBack('unavailable', 'The service is down for a moment');
  if (faults.fires('throttle')) return comeBack('throttled', 'Too many requests');
  if (kind === 'read') return undefined;
  if (faults.fires('pageBeforeTaking')) return FRONT_DOOR_PAGE;
  if (faults.fires('failBeforeTaking')) return definition.problem('internal', 'The request could not be processed');
  return faults.fires('resetBeforeTaking') ? 'reset' : undefined;
}

/** As a cache would, answers the read of an order with that order as it was taken. */
function perhapsStale<Data>({ faults, firstReplies }: Kit<Data>, { path }: Route, call: Call, reply: Reply): Reply {
  const first = /\/productOrder\/:id$/i.test(path) ? firstReplies.get(call.params.id ?? '') : undefined;
  return first !== undefined && faults.fires('staleReads') ? { ...reply, body: first } : reply;
}

async function afterTaking<Data>(kit: Kit<Data>, route: Route, taken: Reply): Promise<Outcome> {
  let reply = taken;
  const order = kit.orders.get(reply.createdOrderId ?? '');
  if (order && kit.faults.settings.staleReads) kit.firstReplies.set(order.id, structuredClone(reply.body));
  if (order?.tags.includes(LOST_REPLY.tag) && kit.orders.withReference(order.reference).length === 1) {
    kit.webhooks.hold(order.id);
    return 'reset';
  }
  if (order && kit.faults.fires('earlyWebhook')) {
    // The reply must show the order as it was taken, not as the steps below leave it.
    reply = structuredClone(reply);
    await deliverFirstWebhook(kit, order.id);
  }
  if (kit.faults.fires('takeThenHang')) return 'hang';
  if (kit.faults.fires('takeThenReset')) return 'reset';
  if (kit.faults.fires('takeThen502')) return BAD_GATEWAY;
  const isOdd = ({ story, fault }: OddReply): boolean =>
    order?.tags.includes(story.tag) === true || kit.faults.fires(fault);
  // A PATCH makes nothing new, so these replies do not fit it.
  const odd = route.method === 'POST' ? ODD_REPLIES.find(isOdd) : undefined;
  return odd?.reply(order && `${kit.url}${route.path}/${order.id}`) ?? reply;
}

async function deliverFirstWebhook<Data>({ steps, webhooks }: Kit<Data>, orderId: string): Promise<void> {
  if (!webhooks.undelivered(orderId)) steps.runNext(orderId);
  const deadline = Date.now() + EARLY_WEBHOOK_PATIENCE_MS;
  while (webhooks.undelivered(orderId) && Date.now() < deadline) await sleep(2, undefined, { ref: false });
}
