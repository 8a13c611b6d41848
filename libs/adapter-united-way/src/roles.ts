import { text, wordTable } from '#adapter';

export const INTERLOCUTOR = 'operatorInterlocutor';
const DOCUMENTED = [INTERLOCUTOR, 'operatorDeliveryDriver', 'deliveryWorkOrder'];

/** The roles that Orange takes on a product. It rejects an order with any other (PAR_0001_A). */
export interface Roles {
  all: readonly string[];
  /** Orange's spelling of a role, if it has that role. */
  find(role: unknown): string | undefined;
}

/** `setting` lists what Orange's catalogue has beyond the document. */
export function rolesOf(setting = ''): Roles {
  const all = [...new Set([...DOCUMENTED, ...setting.split(',').flatMap((role) => text(role) ?? [])])];
  return { all, find: wordTable(Object.fromEntries(all.map((role) => [role, role]))) };
}
