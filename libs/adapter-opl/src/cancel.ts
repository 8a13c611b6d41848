import { object, text, type Checks, type PlacedOrder, type ProviderRequest } from '#adapter';
import type { Report, TaskContent } from '#model';
import { CANCEL } from './codes.js';
import { checkOptionText, optionText } from './options.js';
import { cancellationState } from './states.js';
import { JSON_CONTENT, reference, type WireCancellation } from './wire.js';

const DESCRIPTION_LIMIT = 50;

/** 3001 is the word of the operator that ordered; 3002 is the donor's. */
const DEFAULT_CODE = { crm: '3001', provider: '3002' };

export function checkCancellation(checks: Checks, { cancellationReason, providerOptions }: TaskContent): void {
  checks.knownOptions(providerOptions, ['cancelReasonCode']);
  checkOptionText(checks, providerOptions, 'cancelReasonCode', Infinity);
  const code = optionText(providerOptions, 'cancelReasonCode');
  if (code !== undefined && !CANCEL.has(code)) {
    const choices = Array.from(CANCEL, (entry) => entry.join(': ')).join(' ');
    checks.fault('/providerOptions/cancelReasonCode', 'invalid', `Give one of OPL's codes. ${choices}`);
  }
  if (cancellationReason && cut(cancellationReason) !== cancellationReason) {
    checks.warn('/cancellationReason', `OPL gets only the first ${DESCRIPTION_LIMIT} characters.`);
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
    ? 'The order cannot be cancelled at this stage.'
    : (text(task.exitCodeDescription) ?? 'OPL did not cancel the order.');
  return {
    providerOrderId,
    state: state === 'done' ? { state: 'cancelled', word: 'cancelled' } : undefined,
    task: {
      type: 'cancel',
      providerTaskId,
      state,
      word: text(task.state),
      reasons: state === 'terminatedWithError' ? [{ code, text: why }] : undefined,
    },
  };
}

function cut(reason: string): string {
  return Array.from(reason).slice(0, DESCRIPTION_LIMIT).join('');
}
