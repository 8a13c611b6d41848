import { list, object, text, unmappedIn, word, type TaskOperations } from '#adapter';
import { type Report, type TaskKind, type TaskReport } from '#model';
import { externalId, readReference, type Buyer } from './buyer.js';
import { CHANGES } from './changes.js';
import { MEANING, readMessages } from './codes.js';
import { effect } from './effects.js';
import { KNOWN } from './known-paths.js';
import { taskState, unknownState } from './states.js';
import { validateTask } from './task-rules.js';
import { mustWait, whyNot } from './task-timing.js';
import { localTime } from './time.js';
import type { WireTask } from './wire.js';

const CANCEL = { type: 'cancel', path: '/cancelProductOrder', wireType: 'CancelProductOrder' } as const;
const CHANGE = { type: 'change', path: '/inflightChangeProductOrder', wireType: 'InflightChangeProductOrder' } as const;

export function taskResource(kind: TaskKind): typeof CANCEL | typeof CHANGE {
  return kind === 'cancel' ? CANCEL : CHANGE;
}

export function taskOperations(buyer: Buyer): TaskOperations {
  return {
    validate: validateTask,
    whyNot,
    mustWait,
    effect,
    request({ id, kind, content }, order, now) {
      const { path, wireType } = taskResource(kind);
      const body: WireTask = {
        '@type': wireType,
        requestPostedDate: localTime(now),
        entity: { '@type': 'ProductOrderRef', id: order.providerOrderId },
        externalId: externalId(id, buyer),
        ...(kind === 'cancel' ? undefined : CHANGES[kind](content, order)),
      };
      return { method: 'POST', path, body };
    },
    readReply(task, _order, reply) {
      const report = readTask(taskResource(task.kind).type, reply.body, buyer);
      return report && { report };
    },
  };
}

/** `done` says nothing of the order: the seller reports `cancelled` or `closed` in an event of its own. */
export function readTask(type: TaskReport['type'], body: unknown, buyer: Buyer): Report | undefined {
  const task = object(body);
  const providerTaskId = text(task.id);
  if (providerTaskId === undefined) return undefined;
  const { state } = taskState(task.state) ?? {};
  const closes = list(task.category).some((category) => word(category) === 'close');
  return {
    providerOrderId: text(object(task.entity ?? task.productOrder).id),
    task: {
      type,
      providerTaskId,
      reference: readReference(task, buyer),
      ...state,
      reasons: readMessages(task.stateChangeMessage ?? task.stateChangeReason, closes ? MEANING.onClosing : undefined),
    },
    // A task's attributes land on its order, which has some of the same names.
    unmapped: unmappedIn(task, KNOWN.task, 'task'),
    remark: !state && text(task.state) ? unknownState('task', task.state) : undefined,
  };
}
