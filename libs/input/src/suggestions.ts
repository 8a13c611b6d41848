import { distance } from 'fastest-levenshtein';
import { groupBy, type Params } from '#model';

const plain = (name: string): string =>
  name
    .slice(0, 200)
    .toLowerCase()
    .replace(/[\s_$-]/g, '');

/** The edit distance between two names, ignoring letter case and separators. */
export function editsBetween(a: string, b: string): number {
  return distance(plain(a), plain(b));
}

/**
 * The known name that is closest to `name`, however far that is. A dotted name that starts or ends with `name` ranks
 * above any misspelling.
 */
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

/** Each row has our names for a thing, and then the names that other APIs use for it. */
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

/** The known name that `name` is a synonym or misspelling of. Undefined if none is close, as a wrong hint misleads. */
export function meantName(name: string, known: readonly string[]): string | undefined {
  const synonym = SYNONYMS.get(plain(name))
    ?.flatMap(({ ours }) => ours)
    .find((ours) => known.includes(ours));
  const near = nearest(name, known);
  const isClose =
    near !== undefined && (completes(near, name) || editsBetween(name, near) <= Math.min(name.length / 3, 3));
  return synonym ?? (isClose ? near : undefined);
}

/** Advice to add to a message. `text` starts with a space unless it is empty, and `params` has the values in it. */
export interface Hint {
  text: string;
  params?: Params;
}

/** The hint for a value that is not one of `choices`: the choice that was probably meant, and all of them. */
export function meantChoice(value: string, choices: readonly string[]): Hint {
  const begun = choices.find((choice) => plain(choice).startsWith(plain(value) || ' '));
  const suggestion = meantName(value, choices) ?? begun;
  return {
    text: `${didYouMean(suggestion)} There are: ${choices.join(', ')}.`,
    params: { suggestion, allowed: choices },
  };
}

export function didYouMean(meant: string | undefined): string {
  return meant === undefined ? '' : ` Did you mean "${meant}"?`;
}

/** The hint for an unknown query parameter. Undefined if it is like none of the known ones. */
export function meantParameter(name: string, known: readonly string[]): Hint | undefined {
  const suggestion = meantName(name, known);
  if (suggestion === undefined) return undefined;
  const paging = suggestion === 'offset' ? ' It counts the rows to skip, and "limit" those to return.' : '';
  return { text: didYouMean(suggestion) + paging, params: { suggestion } };
}
