import { type Call, nextId, type Reply } from '../kit/index.js';
import { DONOR_CANCEL } from './codes.js';
import { read, refusal } from './errors.js';
import { etagOf, open, type OplKit } from './order.js';
import { checkRules, processOf } from './rules.js';
import { createCancelTask, createOrder } from './schema.js';
import { checkStories, planOf, readCode } from './stories.js';
import { lineOf } from './verification.js';

export function takeOrder(kit: OplKit, { body, receivedAt }: Call): Reply {
  const request = read(createOrder, body);
  const process = processOf(request);
  checkRules(request, process);
  const tags = kit.tags(request.description);
  checkStories(tags, process);
  const code = readCode(request.description);
  const line = lineOf(kit, request, process);

  const id = nextId();
  const order = open(kit, request, { id, body, receivedAt, tags }, { process, code, lineId: line?.id });
  line?.orderIds.push(id);
  kit.steps.plan(order, planOf(tags, kit.stepMs));
  return { status: 202, headers: { etag: etagOf(order) }, body: { id, state: order.state }, createdOrderId: id };
}

/** A task is taken whatever the order's state: only its result says whether it came too late. */
export function takeCancellation(kit: OplKit, { body }: Call): Reply {
  const request = read(createCancelTask, body);
  const order = kit.orders.get(request.productOrder.id);
  if (!order) throw refusal(60, `There is no order ${request.productOrder.id}`);
  if (order.data.foreign && !DONOR_CANCEL.includes(request.cancelReasonCode)) {
    throw refusal(50, `A donor may cancel only with reason ${DONOR_CANCEL.join(' or ')}`);
  }
  const id = nextId();
  order.tasks.push({ id, kind: 'cancel', state: 'acknowledged' });
  order.data.cancellations[id] = request;
  kit.steps.plan(order, [{ name: 'cancel', arg: id }], id);
  return { status: 202, body: { id, state: 'acknowledged' } };
}
