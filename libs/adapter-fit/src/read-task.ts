import { list, text, word, type WireObject } from '#adapter';
import type { Report, TaskReport } from '#model';
import { readReference, type Buyer } from './buyer.js';
import { MEANING, readMessages } from './codes.js';
import { contextOf } from './origin.js';
import { readAgreements } from './read-attributes.js';
import { readInformation, readResponse } from './read-details.js';
import { readItems } from './read-items.js';
import { readNotes } from './read-order.js';
import { readParties } from './read-parties.js';
import { skipStateHistory } from './read-progress.js';
import { taskState, unknownState } from './states.js';
import { readTime, wireObject } from './time.js';

/** `done` says nothing of the order: the seller reports `cancelled` or `closed` in an event of its own. */
export function readTask(type: TaskReport['type'], body: unknown, buyer: Buyer): Report | undefined {
  const task = wireObject(body);
  const providerTaskId = task.text('id');
  if (providerTaskId === undefined) return undefined;
  const state = task.state('state', taskState);
  const closes = list(task.raw.category).some((category) => word(category) === 'close');
  const messages = task.spelling('stateChangeMessage', 'stateChangeReason');
  skipOurRequest(task, buyer);
  skipStateHistory(task, taskState);
  // The gateway dates its own tasks.
  task.skip('requestDate', readTime);
  task.skip('$schema');
  return {
    providerOrderId: task.object(task.spelling('entity', 'productOrder')).text('id'),
    task: {
      type,
      providerTaskId,
      reference: readReference(task, buyer),
      ...state,
      reasons: readMessages(task, messages, closes ? MEANING.onClosing : undefined),
    },
    options: readInformation(task),
    remark: !state && text(task.raw.state) ? unknownState('task', task.raw.state) : undefined,
    // A task's attributes land on its order, which has some of the same names.
    unmapped: task.unread('task').unmapped,
  };
}

/**
 * Every task is ours, whoever opened its order, and the seller repeats what it asks for. That goes through the order's
 * readers and the results are dropped, so that only what the seller has added inside it stays unread.
 */
function skipOurRequest(task: WireObject, buyer: Buyer): void {
  task.skip('category', list);
  task.skip('requestPostedDate', readTime);
  task.skip('requestedCompletionDate', readTime);
  readItems(task, contextOf('buyer', []));
  readNotes(task);
  readParties(task);
  readAgreements(task, buyer);
  readResponse(task.object('providerChangeInfo'));
  readMessages(task, 'closeMessage');
}
