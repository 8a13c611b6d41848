import type { Api } from '../../api/client.js';
import { capital, label, valueText } from '../../words/labels.js';
import { LINE_STATUSES } from './line-statuses.js';

type Change = Api['LineChange'];

export const SOURCES: Record<Api['LineHistoryEntry']['source'], string> = {
  import: 'Import',
  opening: 'Earlier record',
  inventory: 'The provider’s inventory',
  order: 'Order',
  correction: 'Correction',
  erasure: 'Erasure of the customer',
  catalogue: 'Check against the catalogue',
};

/** How products hang together is shown under "Parts", and means little as a change. */
const UNSPOKEN = ['parentId', 'productRelationship', 'productSpecification', 'unnamedParts'];

const WORDINGS: Partial<Record<string, typeof text>> = { status: statusText, place: placesText };

/** A sentence for each change. A product that is new, or has ended, gets one sentence for all of its attributes. */
export function changeSentences(changes: readonly Change[], line: Api['LineDetails'], timeZone?: string): string[] {
  return [...new Set(changes.map(({ productId }) => productId))].flatMap((productId) => {
    const own = changes.filter((change) => change.productId === productId);
    const part = productId === line.id ? undefined : line.parts.find(({ id }) => id === productId);
    const name = productId === line.id ? 'The line' : capital(part?.name ?? part?.offering ?? `product ${productId}`);
    const status = own.find(({ attribute }) => attribute === 'status');
    if (status?.to === 'terminated') return `${name} has ended.`;
    const offer = own.find(({ attribute }) => attribute === 'offer')?.to;
    if (status && status.from === undefined) return `${name} was added${offer ? `, on ${text(offer)}` : ''}.`;
    return own
      .filter(({ attribute }) => !UNSPOKEN.includes(attribute))
      .map(({ attribute, from, to }) => {
        const [was, is] = [from, to].map((value) =>
          value === undefined ? '' : (WORDINGS[attribute] ?? text)(value, timeZone),
        );
        const what = part ? `${name}, ${label(attribute).toLowerCase()}` : label(attribute);
        return `${what}: ${was ? `${was} → ` : ''}${is || 'none'}`;
      });
  });
}

function statusText(status: unknown): string {
  return LINE_STATUSES[status as Api['LineSummary']['status']].label;
}

function placesText(places: unknown): string {
  const joined = (parts: (string | undefined)[], between = ' '): string => parts.filter(Boolean).join(between);
  const placeText = ({ id, country, streetName, streetNr, streetNrSuffix, postcode, city }: Api['Place']): string => {
    const house = joined([streetNr, streetNrSuffix]);
    const street = joined(country === 'FR' ? [house, streetName] : [streetName, house]);
    return joined([street, joined([postcode, city]), id], ', ');
  };
  return (places as Api['Place'][]).map(placeText).join('; ');
}

/** A party is given by its values alone, and a reference by its id. */
function text(value: unknown, timeZone?: string): string {
  if (Array.isArray(value)) return value.map((each) => text(each, timeZone)).join('; ');
  if (typeof value !== 'object' || value === null) return valueText(value, timeZone);
  const { id, role, ...rest } = value as Record<string, unknown>;
  const values = Object.entries(rest).flatMap(([name, each]) => (name.startsWith('@') ? [] : text(each, timeZone)));
  return values.length > 0 ? values.join(' ') : valueText(id);
}
