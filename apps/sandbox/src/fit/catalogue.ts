import type { Item } from './schemas.js';

export const BUYER = { id: '700021', name: 'DEU.EXISP', contractId: '700022' };

/** Slowest first. */
export const LINES = ['FTTH 250000', 'FTTH 300000', 'FTTH 500000', 'FTTH 1000000'];
const OPTIONS = ['Bereitstellung Komfort', 'AUFTRAG_REPARATUR_EL', 'Expressentstörung'];

export function offersLine(item: Item): boolean {
  return LINES.includes(item.productOffering?.name ?? '');
}

export function offersOption(item: Item): boolean {
  return OPTIONS.includes(item.productOffering?.name ?? '');
}

export function hasUnknownOffering(item: Item): boolean {
  return item.productOffering !== undefined && !offersLine(item) && !offersOption(item);
}
