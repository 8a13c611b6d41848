import { postingTask, type Findings, type OutgoingTask, type PlacedOrder, type TaskOperations } from '#adapter';
import { isFinal, wrongMoment, type Statement, type TaskKind } from '#model';
import { Checks } from './checks.js';
import type { Buyer } from './buyer.js';
import { cancellation, checkCancellation, readCancellation } from './cancel.js';
import { checkDocuments, checkOptionText, documentIds, optionText } from './options.js';
import { patching } from './patching.js';
import { firstPatch, patchEffect } from './patch.js';
import { checkNotes } from './rules.js';

/** A cancellation is a resource of its own. Every other task is a PATCH of the order. */
export function tasks(buyer: Buyer): TaskOperations {
  return {
    validate,
    whyNot,
    send: (task, order, now) =>
      task.kind === 'cancel'
        ? postingTask(task, order, cancellation(task.content, order), readCancellation)
        : patching({ task, order, buyer, now }, firstPatch(task, order, buyer, now)),
    effect: (task, order) => (task.kind === 'cancel' ? {} : patchEffect(task, order)),
  };
}

function validate({ kind, content }: OutgoingTask): Findings {
  const checks = new Checks();
  const options = content.providerOptions;
  if (kind === 'cancel') {
    checkCancellation(checks, content);
  } else if (kind === 'reschedule' || kind === 'addInformation') {
    checks.knownOptions(options, ['documents', 'description']);
    checkDocuments(checks, options);
    checkOptionText(checks, options, 'description', 2048);
    checkNotes(checks, content.note);
  } else {
    checks.knownOptions(options, []);
  }

  if (kind === 'reschedule') {
    checks.need('/appointment', content.appointment, 'the id of a new appointment from its Appointment API');
  } else if (kind === 'addInformation') {
    const something = content.note?.[0] ?? documentIds(options)[0] ?? optionText(options, 'description');
    checks.need('/note', something, 'a note, or documents or a description in providerOptions', {
      variant: 'needsNoteOrDocument',
    });
  }
  return checks;
}

function whyNot(kind: TaskKind, { state, origin, questions, isBeingAnswered }: PlacedOrder): Statement | undefined {
  if (isFinal(state))
    return wrongMoment('orderEnded', `The order is ${state}, so OPL takes nothing more for it.`, { state });
  if (kind === 'cancel') return undefined;
  if (origin === 'provider')
    return wrongMoment(
      'providersOrder',
      "This is another operator's migration. As its donor we can only ask to cancel it.",
    );
  if (questions.some(({ answers }) => answers.includes(kind))) return undefined;
  if (kind === 'addInformation') {
    const message = `OPL takes information only while the order is pending, and it is ${state}.`;
    return state === 'pending' ? undefined : wrongMoment('notPending', message, { state });
  }
  // An order that is `pending` with no question may have had a failed visit, so a new one is allowed here. The PATCH is
  // completed only if OPL's copy of the order, which comes with its 412 reply, shows such a visit.
  if (kind === 'reschedule' && state === 'pending' && questions.length === 0 && !isBeingAnswered) return undefined;
  const answers = [...new Set(questions.flatMap((question) => question.answers))];
  return answers.length > 0
    ? wrongMoment('otherAnswer', `OPL's question is not answered with ${kind}. Use one of: ${answers.join(', ')}.`, {
        kind,
        allowed: answers,
      })
    : wrongMoment('noQuestion', `OPL has no open question that ${kind} would answer.`, { kind });
}
