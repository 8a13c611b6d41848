import type { Dialect } from '#adapter';
import { configure, type Offering } from '#catalog';
import { RelatedParty } from '#dto';
import { meantChoice, Reading } from '#input';
import { fullName, unlessBlank, type Params, type Party, type Place } from '#model';
import { cellFault, cellText, damageIn, headingKey, type CellFault, type Row } from '#spreadsheet';
import { ACCOUNT_COLUMNS, ADDRESS_COLUMNS, CUSTOMER_COLUMNS, PART, valueColumns } from './columns.js';
import type { StatedLine, StatedOffer } from './offer-line.js';

/** As people and spreadsheets write them in English, Polish, French and German. */
const YES = ['true', 'yes', 'y', '1', 'x', 't', 'j', 'o', 'tak', 'prawda', 'oui', 'vrai', 'ja', 'wahr'];
const NO = ['false', 'no', 'n', '0', 'f', 'nie', 'fałsz', 'non', 'faux', 'nein', 'falsch'];
/** In the column of a part that the line does not have. */
const NONE = ['none', '-', 'brak', 'aucun', 'aucune', 'sans', 'kein', 'keine', ...NO];
const NO_ID = ['?', 'unknown', 'tbd', 'nieznany', 'inconnu', 'unbekannt', ...YES.filter((word) => word !== '1')];

const ID_COLUMNS = ['productId', ...ACCOUNT_COLUMNS];
const GROUPED = /^\d{1,3}([ .,'’])\d{3}(\1\d{3})+$/;
const GROUPED_PROBLEM = 'This id is formatted as a number, with its digits in groups. Format the column as text.';

type Cells = ReadonlyMap<string, string>;
type Refuse = (column: string | undefined, code: string, problem: string, params?: Params) => void;

/** What the rows of a file must have, and which offers they may name. */
export interface FileRules {
  required: readonly string[];
  offerings: readonly Offering[];
  /** Given if a row may name an offer that has left the catalogue. */
  isRetired?: (offerId: string) => boolean;
}

/** Turns the rows of one file into lines. */
export class RowReader {
  private readonly stated: Set<string>;
  private readonly valueNames: string[];
  private readonly countryNames: string[];
  /** Most rows have one of a few configurations, which they then share. */
  private readonly configurations = new Map<string, ReturnType<typeof configure>>();

  constructor(
    private readonly columns: readonly (string | null | undefined)[],
    private readonly rules: FileRules,
    private readonly dialect: Dialect,
  ) {
    this.stated = new Set(columns.flatMap((name) => name ?? []));
    this.valueNames = valueColumns(rules.offerings);
    const { country } = dialect;
    const names = ['en', country].map((language) => new Intl.DisplayNames(language, { type: 'region' }).of(country));
    this.countryNames = [country, ...names].map((name) => headingKey(name ?? ''));
  }

  /** A row that repeats the header, as happens where two files were joined, gives neither a line nor a fault. */
  read({ number, cells: raw }: Row): { line?: StatedLine; faults: CellFault[] } {
    const faults: CellFault[] = [];
    const refuse: Refuse = (column, code, problem, params) => {
      if (!faults.some((fault) => fault.column === column))
        faults.push(cellFault(number, column, code, problem, params));
    };
    const cells = this.cellsOf(raw, refuse);
    if (headingKey(cells.get('productId') ?? '') === 'productid') return { faults: [] };
    const productId = cells.get('productId');
    if (!productId) refuse('productId', 'required', 'Give the provider’s id of the line.');
    const offerId = cells.get('offer');
    const retiredOffer = offerId && this.rules.isRetired?.(offerId) ? offerId : undefined;
    const offering = retiredOffer ? undefined : this.offeringOf(offerId, refuse);
    const [customer, place] = [this.customerOf(cells, refuse), this.placeOf(cells, refuse)];
    const offer = offering && this.configured(offering, cells, refuse);
    if (!productId || faults.length > 0) return { faults };

    const [agreement, billingAccount] = ACCOUNT_COLUMNS.map((name) => cells.get(name));
    const attributes = unlessBlank({
      agreement: agreement ? [{ id: agreement, name: this.dialect.lines.agreementName }] : undefined,
      billingAccount: billingAccount ? { id: billingAccount } : undefined,
    });
    return {
      line: {
        productId,
        offer,
        retiredOffer,
        columns: this.stated,
        parties: customer && [customer],
        place,
        attributes,
      },
      faults,
    };
  }

  private cellsOf(raw: readonly string[], refuse: Refuse): Cells {
    const cells = new Map<string, string>();
    raw.forEach((cell, index) => {
      const [name, text] = [this.columns[index], cellText(cell)];
      // A dash counts as an empty cell, except in a part's column, where it says that the line has no such part.
      if (!text || name === null || (text === '-' && !name?.startsWith(PART))) return;
      const isId = name !== undefined && (ID_COLUMNS.includes(name) || name.startsWith(PART));
      const damage = damageIn(text) ?? (isId && GROUPED.test(text) ? { message: GROUPED_PROBLEM } : undefined);
      if (name === undefined)
        refuse(
          undefined,
          'malformed',
          `Cell ${index + 1} has no heading. If a value holds the separator, put it in quotation marks.`,
          { cell: index + 1 },
        );
      else if (damage) refuse(name, 'ambiguous', damage.message, damage.params);
      else if (isId) cells.set(name, this.dialect.lines.spellId?.(text) ?? text.normalize('NFKC'));
      else cells.set(name, text);
    });
    return cells;
  }

  private offeringOf(said: string | undefined, refuse: Refuse): Offering | undefined {
    const { offerings, required } = this.rules;
    const exact = offerings.find(({ offer }) => offer.id === said);
    const alike = offerings.filter(({ offer }) =>
      [offer.id, offer.name].some((name) => name.toLowerCase() === said?.toLowerCase()),
    );
    if (exact ?? alike.length === 1) return exact ?? alike[0];
    if (!said) {
      if (required.includes('offer')) refuse('offer', 'required', 'Give the offer that the line is on.');
      return undefined;
    }
    const ids = offerings.map(({ offer }) => offer.id);
    const { text, params } = ids.length > 0 ? meantChoice(said, ids) : { text: ' The catalogue has none for it.' };
    refuse('offer', 'unknownOffer', `This provider delivers no offer "${said}".${text}`, { value: said, ...params });
    return undefined;
  }

  private configured({ offer, build }: Offering, cells: Cells, refuse: Refuse): StatedOffer {
    const partIds = new Map<string, string | null>();
    const values = new Map<string, string>();
    for (const name of this.valueNames) {
      const text = cells.get(name);
      const word = text?.toLowerCase() ?? '';
      const isOption = Object.hasOwn(offer.options, name);
      // A file has the columns of all its offers, and says no in those that this one lacks.
      if (!text || (!isOption && !Object.hasOwn(offer.parameters, name) && NO.includes(word))) continue;
      if (isOption && !YES.includes(word) && !NO.includes(word)) refuse(name, 'invalid', 'Write yes or no.');
      else values.set(name, isOption ? String(YES.includes(word)) : text);
    }
    for (const [column, text] of cells) {
      if (!column.startsWith(PART)) continue;
      const item = build.items.slice(1).find(({ id }) => PART + id === column);
      const isNone = NONE.includes(text.toLowerCase());
      if (item) partIds.set(item.id, isNone ? null : text);
      if (isNone) continue;
      if (NO_ID.includes(text.toLowerCase()))
        refuse(column, 'ambiguous', 'Give the provider’s id, "none", or nothing if you do not know it.');
      else if (!item) refuse(column, 'notInOffer', `${offer.id} has no such part.`, { offerId: offer.id });
      else if (item.when && values.get(item.when) === 'false')
        refuse(column, 'ambiguous', `This part comes with ${item.when}, which is off.`, { name: item.when });
      else if (item.when) values.set(item.when, 'true');
    }

    const key = JSON.stringify([offer.id, ...values]);
    const productCharacteristic = Array.from(values, ([name, value]) => ({ name, value }));
    const configuration =
      this.configurations.get(key) ??
      configure(offer, build, { id: '', action: 'modify', product: { productCharacteristic } }, '');
    if (this.configurations.size < 100) this.configurations.set(key, configuration);
    for (const { path, code, params, message } of configuration.faults)
      refuse(productCharacteristic[Number(/\d+/.exec(path)?.[0])]?.name, code, message, params);
    return { offer, build, values: configuration.values, parts: configuration.parts, partIds };
  }

  private customerOf(cells: Cells, refuse: Refuse): Party | undefined {
    const given = CUSTOMER_COLUMNS.flatMap((name) => (cells.has(name) ? [[name, cells.get(name)]] : []));
    if (given.length === 0) return undefined;
    const reading = new Reading(RelatedParty, { role: 'customer', ...Object.fromEntries(given) });
    reading.localise(this.dialect);
    for (const { path, code, params, message } of reading.faults) refuse(path.slice(1), code, message, params);
    const { name, ...inParts } = reading.value;
    const words = (text = ''): string =>
      text
        .toLowerCase()
        .split(/[\s,]+/)
        .sort()
        .join();
    if (name && inParts.givenName && inParts.familyName && words(name) !== words(fullName(inParts)))
      refuse('name', 'ambiguous', 'This is another name than the one in givenName and familyName. Give one of them.');
    return reading.value;
  }

  private placeOf(cells: Cells, refuse: Refuse): Place | undefined {
    if (!ADDRESS_COLUMNS.some((name) => cells.has(name))) return undefined;
    const { country, address } = this.dialect;
    if (!this.countryNames.includes(headingKey(cells.get('country') ?? country)))
      refuse('country', 'wrongCountry', `This provider delivers in ${country} only.`, { country });
    const said = cells.get('postcode');
    const postcode = said && address.postcode(said);
    if (said && !postcode)
      refuse('postcode', 'invalid', `"${said}" is not a postcode in ${country}.`, { value: said, country });
    const [key, city, streetName, streetNr] = ['placeId', 'city', 'streetName', 'streetNr'].map((name) =>
      cells.get(name),
    );
    const id = key && (address.key?.(key) ?? key);
    return { role: 'installationAddress', country, id, postcode, city, streetName, streetNr };
  }
}
