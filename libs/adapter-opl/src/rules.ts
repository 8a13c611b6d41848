import { type Findings, type OutgoingOrder } from '#adapter';
import type { Note } from '#model';
import { Checks } from './checks.js';
import { checkItem } from './item-rules.js';
import { checkDocuments, checkOptionText, checkOrderCharacteristics } from './options.js';
import { checkParties } from './party-rules.js';
import { checkProcess } from './process-rules.js';

export function validate(order: OutgoingOrder, buyerId: string): Findings {
  const checks = new Checks();
  const { description, note, productOrderItem, providerOptions } = order.content;

  checks.maxLength('/description', description, 2048);
  checkNotes(checks, note);
  checkParties(checks, order, buyerId);
  productOrderItem.forEach((item, index) => checkItem(checks, item, `/productOrderItem/${index}`));
  checkProcess(checks, order);

  checks.knownOptions(providerOptions, ['specification', 'specificationName', 'characteristics', 'documents']);
  checkOptionText(checks, providerOptions, 'specification', 50);
  checkOptionText(checks, providerOptions, 'specificationName', 50);
  checkOrderCharacteristics(checks, providerOptions);
  checkDocuments(checks, providerOptions);
  return checks;
}

export function checkNotes(checks: Checks, notes: readonly Note[] | undefined): void {
  notes?.forEach((note, index) => {
    checks.maxLength(`/note/${index}/text`, note.text, 2048);
    checks.maxLength(`/note/${index}/author`, note.author, 50);
  });
}
