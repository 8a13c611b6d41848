import { postingTask, type TaskOperations } from '#adapter';
import type { TaskKind } from '#model';
import { externalId, type Buyer } from './buyer.js';
import { CHANGES } from './changes.js';
import { effect } from './effects.js';
import { readTask } from './read-task.js';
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
    send(task, order, now) {
      const { id, kind, content } = task;
      const { type, path, wireType } = taskResource(kind);
      const body: WireTask = {
        '@type': wireType,
        requestPostedDate: localTime(now),
        entity: { '@type': 'ProductOrderRef', id: order.providerOrderId },
        externalId: externalId(id, buyer),
        ...(kind === 'cancel' ? undefined : CHANGES[kind](content, order)),
      };
      return postingTask(task, order, { method: 'POST', path, body }, (reply) => readTask(type, reply, buyer));
    },
  };
}
