import { object, readNote, text, unmappedIn, type PlacedOrder, type ProviderRequest } from '#adapter';
import type { JsonObject, Report, TaskContent } from '#model';
import type { Checks } from './checks.js';
import { CANCEL, quoting, stateReason } from './codes.js';
import { CANCELLATION } from './known-attributes.js';
import { checkOptionText, optionText } from './options.js';
import { readEach } from './read-product.js';
import { cancellationState } from './states.js';
import { JSON_CONTENT, reference, WIRE_ZONE, type WireCancellation } from './wire.js';

const DESCRIPTION_LIMIT = 50;

/** 3001 is the word of the operator that ordered; 3002 is the donor's. */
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
  const task = object(body);
  const providerTaskId = text(task.id);
  const providerOrderId = text(object(task.productOrder).id);
  if (providerTaskId === undefined && providerOrderId === undefined) return undefined;

  const code = text(task.exitCode);
  const tooLate = code === '2';
  // `cancelled` can never be undone, so a `done` whose exit code says "not possible" counts as a refusal.
  const state = tooLate ? 'terminatedWithError' : cancellationState(task.state);
  const why = tooLate
    ? quoting('The order cannot be cancelled at this stage.', text(task.exitCodeDescription))
    : (text(task.exitCodeDescription) ?? 'OPL did not cancel the order.');
  return {
    providerOrderId,
    state: state === 'done' ? { state: 'cancelled', word: 'cancelled' } : undefined,
    ...(state === 'done' && whyCancelled(task)),
    // The table makes the note a text, and the sample an object.
    notes: readEach(typeof task.note === 'string' ? { text: task.note } : task.note, (note) =>
      readNote(note, WIRE_ZONE),
    ),
    unmapped: unmappedIn(task, CANCELLATION, 'cancelProductOrderTask'),
    task: {
      type: 'cancel',
      providerTaskId,
      state,
      word: text(task.state),
      reasons: state === 'terminatedWithError' ? [{ code, text: why }] : undefined,
    },
  };
}

/** The task need not be ours: in a migration, either operator may cancel. */
function whyCancelled(task: JsonObject): Pick<Report, 'reasons' | 'attributes'> {
  const [code, description] = [text(task.cancelReasonCode), text(task.description)];
  const isOurStandIn = description === CANCEL.get(code ?? '');
  return {
    reasons: code === undefined ? undefined : [stateReason(code, description)],
    attributes: { cancellationReason: isOurStandIn ? undefined : description },
  };
}

function cut(reason: string): string {
  return Array.from(reason).slice(0, DESCRIPTION_LIMIT).join('');
}
