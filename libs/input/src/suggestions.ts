import { distance } from 'fastest-levenshtein';
import { groupBy } from '#model';

const plain = (name: string): string =>
  name
    .slice(0, 200)
    .toLowerCase()
    .replace(/[\s_$-]/g, '');

/** Letter case and separators aside. */
export function editsBetween(a: string, b: string): number {
  return distance(plain(a), plain(b));
}

/** The nearest, however far. A dotted name that lacks only its beginning or its end is nearer than any misspelling. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const score = (candidate: string): number => {
    const edits = editsBetween(name, candidate);
    return completes(candidate, name) ? edits / (edits + 1) : edits;
  };
  return Array.from(known, (candidate) => ({ candidate, score: score(candidate) })).sort((a, b) => a.score - b.score)[0]
    ?.candidate;
}

function completes(candidate: string, name: string): boolean {
  return plain(candidate).endsWith(`.${plain(name)}`) || plain(candidate).startsWith(`${plain(name)}.`);
}

/** What other APIs call a thing, after the names that ours may have for it. */
const OTHER_NAMES: [ours: string[], theirs: string][] = [
  [['state', 'status'], 'status state orderStatus orderState'],
  [['offset'], 'page pageNumber pageNo pageIndex skip start startIndex cursor'],
  [['limit'], 'pageSize perPage size count top take max maxResults'],
  [['sort'], 'order orderBy sortBy sortOrder'],
  [['fields'], 'select include attributes'],
  [['q'], 'search query text keyword term filter customer customerName'],
  [['orderDate', 'requestDate', 'startDate'], 'date created createdAt creationDate from to since'],
  [['dueDate'], 'due dueBy deadline late overdue'],
  [['awaitsAnswer'], 'waiting awaiting needsAnswer'],
  [['relatedParty.id'], 'customerId partyId'],
  [['productOrder.id', 'orderId', 'productOrderItem.productOrderId', 'id'], 'orderId productOrderId'],
  [['productOrderItem.productOffering.id', 'offer.id'], 'offer offerId offering productOffering.id'],
  [['productOrderItem'], 'orderItem item items'],
  [['productCharacteristic'], 'characteristic characteristics'],
  [['productOrderItemRelationship'], 'orderItemRelationship'],
  [['productOffering'], 'offer offering'],
  [['relatedParty'], 'customer party'],
  [['place'], 'address installationAddress relatedPlace'],
  [['postcode'], 'zip zipCode postalCode'],
  [['streetName'], 'street'],
  [['streetNr'], 'houseNumber streetNumber'],
  [['apartmentNumber'], 'apartment flat'],
  [['givenName'], 'firstName'],
  [['familyName'], 'lastName surname'],
  [['phone'], 'phoneNumber telephone tel number'],
  [['email'], 'emailAddress mail'],
];

const SYNONYMS = groupBy(
  OTHER_NAMES.flatMap(([ours, theirs]) => theirs.split(' ').map((word) => ({ word, ours }))),
  ({ word }) => plain(word),
);

/** The known name that `name` is another word for, or a slip of. Nothing if none is close: a wrong hint costs more than none. */
export function meantName(name: string, known: readonly string[]): string | undefined {
  const synonym = SYNONYMS.get(plain(name))
    ?.flatMap(({ ours }) => ours)
    .find((ours) => known.includes(ours));
  const near = nearest(name, known);
  const isClose =
    near !== undefined && (completes(near, name) || editsBetween(name, near) <= Math.min(name.length / 3, 3));
  return synonym ?? (isClose ? near : undefined);
}

/** The hint for a value that is not one of a few. */
export function meantChoice(value: string, choices: readonly string[]): string {
  const begun = choices.find((choice) => plain(choice).startsWith(plain(value) || ' '));
  return `${didYouMean(meantName(value, choices) ?? begun)} There are: ${choices.join(', ')}.`;
}

export function didYouMean(meant: string | undefined): string {
  return meant === undefined ? '' : ` Did you mean "${meant}"?`;
}

/** The hint for an unknown query parameter. */
export function meantParameter(name: string, known: readonly string[]): string {
  const meant = meantName(name, known);
  return didYouMean(meant) + (meant === 'offset' ? ' It counts the rows to skip, and "limit" those to return.' : '');
}
