import { readNote, text, type PlacedOrder, type ProviderRequest, type WireObject } from '#adapter';
import type { Note, Reason, Report, TaskContent } from '#model';
import type { Checks } from './checks.js';
import { CANCEL, quoting, stateReason } from './codes.js';
import { checkOptionText, optionText } from './options.js';
import { readList } from './read-product.js';
import { cancellationState } from './states.js';
import { JSON_CONTENT, reference, wireObject, type WireCancellation } from './wire.js';

const DESCRIPTION_LIMIT = 50;
const EXIT_CODE = { cancelled: '1', tooLate: '2' };

/** The default cancel reason by the order's origin: 3001 if we placed it, 3002 if we are the donor of a migration. */
const DEFAULT_CODE = { crm: '3001', provider: '3002' };

export function checkCancellation(checks: Checks, { cancellationReason, providerOptions }: TaskContent): void {
  checks.knownOptions(providerOptions, ['cancelReasonCode']);
  checkOptionText(checks, providerOptions, 'cancelReasonCode', Infinity);
  const code = optionText(providerOptions, 'cancelReasonCode');
  if (code !== undefined && !CANCEL.has(code)) {
    const choices = Array.from(CANCEL, (entry) => entry.join(': ')).join(' ');
    checks.fault('/providerOptions/cancelReasonCode', 'invalid', `Give one of OPL's codes. ${choices}`, {
      allowed: [...CANCEL.keys()],
    });
  }
  if (cancellationReason && cut(cancellationReason) !== cancellationReason) {
    const message = `OPL gets only the first ${DESCRIPTION_LIMIT} characters.`;
    checks.warn('/cancellationReason', 'truncated', message, { limit: DESCRIPTION_LIMIT });
  }
}

export function cancellation(content: TaskContent, order: PlacedOrder): ProviderRequest {
  const code = optionText(content.providerOptions, 'cancelReasonCode') ?? DEFAULT_CODE[order.origin];
  const body: WireCancellation = {
    '@type': 'CancelProductOrderTask',
    cancelReasonCode: code,
    description: cut(content.cancellationReason ?? CANCEL.get(code) ?? code),
    productOrder: reference('WHProductOrder', order.providerOrderId ?? ''),
  };
  return { method: 'POST', path: '/cancelProductOrderTask', headers: JSON_CONTENT, body };
}

/** Reads a CancelProductOrderTask, which may have only its id and state. */
export function readCancellation(body: unknown): Report | undefined {
  const task = wireObject(body);
  const providerTaskId = task.text('id');
  const providerOrderId = task.object('productOrder').text('id');
  if (providerTaskId === undefined && providerOrderId === undefined) return undefined;

  const stated = task.state('state', cancellationState);
  // An order's `cancelled` state cannot be undone, so `done` with the exit code "not possible" counts as a refusal.
  const state = text(task.raw.exitCode) === EXIT_CODE.tooLate ? 'terminatedWithError' : stated;
  if (text(task.raw.exitCode) === EXIT_CODE.cancelled) {
    // The exit code and its description only repeat that the task is done.
    task.use('exitCode');
    task.skip('exitCodeDescription');
  }
  // The cancellation's reason applies to the order only once the task is done. `whyCancelled` reads it then.
  task.skip('cancelReasonCode');
  task.skip('description');
  return {
    providerOrderId,
    state: state === 'done' ? { state: 'cancelled', word: 'cancelled' } : undefined,
    ...(state === 'done' && whyCancelled(task)),
    notes: readNotes(task),
    task: {
      type: 'cancel',
      providerTaskId,
      state,
      word: text(task.raw.state),
      reasons: state === 'terminatedWithError' ? [whyRefused(task)] : undefined,
    },
    unmapped: task.unread('cancelProductOrderTask').unmapped,
  };
}

/** OPL's documentation defines the note as text, but its sample shows an object. Both are read. */
function readNotes(task: WireObject): Note[] | undefined {
  const plain = task.text('note');
  return plain === undefined ? readList(task, 'note', readNote) : [{ text: plain }];
}

function whyRefused(task: WireObject): Reason {
  const [code, description] = [task.text('exitCode'), task.text('exitCodeDescription')];
  if (code === EXIT_CODE.tooLate)
    return { code, text: quoting('The order cannot be cancelled at this stage.', description) };
  return { code, text: description ?? 'OPL did not cancel the order.' };
}

/** Reads the reason from OPL's task, because in a migration the other operator may be the one that cancelled. */
function whyCancelled(task: WireObject): Pick<Report, 'reasons' | 'attributes'> {
  const [code, description] = [task.text('cancelReasonCode'), task.text('description')];
  const isOurStandIn = description === CANCEL.get(code ?? '');
  return {
    reasons: code === undefined ? undefined : [stateReason(code, description)],
    attributes: { cancellationReason: isOurStandIn ? undefined : description },
  };
}

function cut(reason: string): string {
  return Array.from(reason).slice(0, DESCRIPTION_LIMIT).join('');
}
