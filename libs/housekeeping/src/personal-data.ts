import { allItems, fullName, isCustomer, productsOf, sentContent, viewOrder, wordsOf, type Order } from '#model';

/** What an order's data can be recognised by, where nothing ties it to the order. */
export interface PersonalData {
  /** Ours and the provider's, for the order and its tasks. */
  ids: string[];
  products: string[];
  names: string[];
  emails: string[];
  phones: string[];
}

/** A phone number's last digits are the same with any prefix. */
const PHONE_DIGITS = 9;
/** Anything shorter could stand in another customer's data by chance. */
const SHORTEST_IDENTIFIER = 5;

export function personalDataOf(order: Order): PersonalData {
  const { providerOrderId, discardedIds = [], tasks, items = [], concerns } = order.progress;
  const copies = concerns.flatMap(({ kind, subject }) => (kind === 'duplicateOrder' ? subject : []));
  const people = [viewOrder(order), order.plan.content, sentContent(order.plan)]
    .flatMap(({ relatedParty = [], productOrderItem }) => [
      ...relatedParty,
      ...allItems(productOrderItem).flatMap(({ product }) => product?.relatedParty ?? []),
    ])
    .filter(isCustomer);
  const taskIds = tasks.flatMap((task) => [task.id, task.providerTaskId]);
  return {
    ids: distinct([order.id, providerOrderId, ...discardedIds, ...copies, ...taskIds]),
    products: distinct([...productsOf(order), ...items.map(({ productId }) => productId?.value)]),
    names: distinct(people.map(fullName)),
    emails: distinct(people.map(({ email }) => email)),
    phones: distinct(
      people.flatMap(({ phone, mobile }) => [phone, mobile].map((number) => number?.slice(-PHONE_DIGITS))),
    ),
  };
}

/** Whether a text names the order, one of its products, or its customer. */
export function mentions(text: string, personalData: PersonalData): boolean {
  const standsAlone = (id: string): boolean =>
    text
      .split(id)
      .some(
        (before, index, parts) =>
          index < parts.length - 1 && !/\w$/.test(before) && !/^\w/.test(parts[index + 1] ?? ''),
      );
  return (
    [...personalData.ids, ...personalData.products].filter(isTelling).some(standsAlone) ||
    namesCustomer(text, personalData)
  );
}

/** A name counts with all its words, in any sequence and letter case, with or without accents. */
export function namesCustomer(json: string, { names, emails, phones }: PersonalData): boolean {
  const text = json.replace(/\\u([0-9a-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  const words = new Set(wordsOf(text));
  const [lowerCase, unspaced] = [text.toLowerCase(), text.replace(/[ .()/-]/g, '')];
  const hasAll = (wanted: string[]): boolean => wanted.length > 0 && wanted.every((word) => words.has(word));
  return (
    names.filter(isTelling).map(wordsOf).some(hasAll) ||
    emails.filter(isTelling).some((email) => lowerCase.includes(email.toLowerCase())) ||
    phones.filter(isTelling).some((digits) => unspaced.includes(digits))
  );
}

function isTelling(identifier: string): boolean {
  return identifier.length >= SHORTEST_IDENTIFIER;
}

function distinct(values: (string | undefined)[]): string[] {
  return [...new Set(values)].filter((value) => value !== undefined);
}
