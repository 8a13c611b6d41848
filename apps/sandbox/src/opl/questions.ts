import { MANUAL } from '../kit/index.js';
import { RTN, rtn } from './codes.js';
import { notifyQuestion, notifyState } from './notifications.js';
import { moveTo, type OplKit, type OplOrder, type Question } from './order.js';
import { valueOf, withValue } from './schema.js';

const ESTIMATE = '1450.00';
const REVISED_ESTIMATE = '2180.00';
const WEEK_MS = 7 * 24 * 3_600_000;

/** OPL explains itself in a note, so a PATCH built from the buyer's own copy of the notes would drop one. */
const NOTES: Record<Question, string> = {
  'cost-estimate': 'Przyłącze wymaga dobudowy. Prosimy o decyzję w sprawie kosztorysu.',
  'proposed-date': 'Nie zdążymy w tym terminie. Proponujemy późniejszy.',
  'failed-visit': 'Wizyta się nie udała. Prosimy o nowy termin.',
  'missing-information': 'Brakuje zgody właściciela lokalu.',
  'invalid-information': 'Uwagi dla technika są błędne. Prosimy o poprawione.',
};

export const isQuestion = (name: string): name is Question => name in NOTES;

export function storyRtn({ data: { code = '' } }: OplOrder, usual: string): ReturnType<typeof rtn> {
  return rtn(code in RTN ? code : usual);
}

function estimate({ data: { resource } }: OplOrder, value: string): void {
  const characteristics = resource.productOrderCharacteristic;
  resource.productOrderCharacteristic = withValue(
    characteristics,
    'costEstimation',
    value,
    'ProductOrderCharacteristic',
  );
}

function postpone({ data: { resource } }: OplOrder): void {
  const wanted = Date.parse(resource.requestedCompletionDate ?? resource.orderDate);
  resource.requestedCompletionDate = new Date(wanted + WEEK_MS).toISOString();
  resource.expectedCompletionDate = undefined;
}

export function ask(kit: OplKit, order: OplOrder, question: Question): void {
  const isVisit = question === 'failed-visit';
  if (isVisit) order.data.failedVisits = (order.data.failedVisits ?? 0) + 1;
  const isSecondVisit = isVisit && order.data.failedVisits === 2 && order.tags.includes('second-failed-visit');
  moveTo(kit, order, 'pending', isVisit ? storyRtn(order, isSecondVisit ? '2012' : '2003') : undefined);
  order.data.question = question;
  if (question === 'cost-estimate') estimate(order, ESTIMATE);
  if (question === 'proposed-date') postpone(order);
  const { resource } = order.data;
  const date = new Date().toISOString();
  resource.note = [...(resource.note ?? []), { '@type': 'Note', author: 'OPL', date, text: NOTES[question] }];

  if (isSecondVisit) {
    notifyState(kit, order);
    return;
  }
  const pendingFirst = order.tags.includes('pending-first');
  if (pendingFirst) notifyState(kit, order);
  notifyQuestion(kit, order, question);
  if (!pendingFirst && !order.tags.includes('question-only')) notifyState(kit, order);
}

/** In its story, the first answer to the estimate finds that OPL has just replaced it. */
export function reviseEstimate(kit: OplKit, order: OplOrder): void {
  if (!order.tags.includes('cost-estimate-revised') || order.data.question !== 'cost-estimate') return;
  if (valueOf(order.data.resource.productOrderCharacteristic, 'costEstimation') !== ESTIMATE) return;
  estimate(order, REVISED_ESTIMATE);
  notifyQuestion(kit, order, 'cost-estimate');
  // The advance that follows the answer must show the new question, and not let it lapse.
  if (order.tags.includes(MANUAL.tag)) kit.steps.plan(order, [{ name: 'wait' }, ...kit.steps.remaining(order)]);
}
