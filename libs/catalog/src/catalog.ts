import type { JsonObject } from '#model';
import type { Provider } from '#providers';
import type { OfferSummary } from './offer.dto.js';
import type { Build, CatalogFile, Offer } from './schema.js';

export function buildFor({ providers }: Offer, { id, dialect }: Provider): Build | undefined {
  const builds = new Map(Object.entries(providers));
  return builds.get(id) ?? builds.get(dialect.name);
}

/** An offer as one provider builds it. */
export interface Offering {
  offer: Offer;
  build: Build;
}

export function namesUsedBy({ items }: Build): { options: string[]; parameters: string[] } {
  return {
    options: [...new Set(items.flatMap(({ when }) => when ?? []))],
    parameters: [
      ...new Set(items.flatMap(({ characteristics }) => characteristics.flatMap(({ parameter }) => parameter ?? []))),
    ],
  };
}

/** Our offers, and how each provider builds them. */
export class Catalog {
  readonly examples: Readonly<Record<string, JsonObject>>;
  /** The ids of the providers' own offerings that our offers are built of. */
  readonly providersOfferings: ReadonlySet<string>;
  private readonly offers: Map<string, Offer>;
  /** In lower case: the names of the providers' characteristics that our offers set. */
  private readonly providersCharacteristics: ReadonlySet<string>;
  /** In lower case: the names of the parameters and options that our offers have, or once had. */
  private readonly settings = new Set<string>();
  private readonly formerOffers = new Set<string>();

  constructor({ offers, examples }: CatalogFile) {
    this.offers = new Map(Object.entries(offers).map(([id, offer]) => [id, { ...offer, id }]));
    this.examples = examples;
    const builds = this.all.flatMap(({ providers }) => Object.values(providers));
    this.providersOfferings = new Set(builds.flatMap(({ items }) => items.map(({ offering }) => offering)));
    const characteristics = builds.flatMap(({ items }) => items.flatMap((item) => item.characteristics));
    this.providersCharacteristics = new Set(characteristics.map(({ name }) => name.toLowerCase()));
    this.recall({
      offers: [],
      settings: this.all.flatMap((offer) => Object.keys({ ...offer.parameters, ...offer.options })),
    });
  }

  /** Takes in the names that earlier versions of the catalogue had. */
  recall({ offers, settings }: { offers: readonly string[]; settings: readonly string[] }): void {
    for (const id of offers) this.formerOffers.add(id);
    for (const name of settings) this.settings.add(name.toLowerCase());
  }

  /** Whether this is the id of an offer that has been removed from the catalogue. */
  isRetired(id: string): boolean {
    return this.formerOffers.has(id) && !this.offers.has(id) && !this.providersOfferings.has(id);
  }

  /** Whether this names a parameter or option of ours, and no characteristic of a provider's. */
  isOurSetting(name: string): boolean {
    return this.settings.has(name.toLowerCase()) && !this.providersCharacteristics.has(name.toLowerCase());
  }

  get all(): Offer[] {
    return [...this.offers.values()];
  }

  find(id: string | undefined): Offer | undefined {
    return this.offers.get(id ?? '');
  }

  offeringsAt(provider: Provider): Offering[] {
    return this.all.flatMap((offer) => {
      const build = buildFor(offer, provider);
      return build ? { offer, build } : [];
    });
  }

  list(providers: readonly Provider[]): OfferSummary[] {
    return Array.from(this.offers.values(), (offer) => ({
      id: offer.id,
      name: offer.name,
      description: offer.description,
      sellable: offer.sellable,
      parameters: Object.entries(offer.parameters).map(([name, parameter]) => ({ name, ...parameter })),
      options: Object.entries(offer.options).map(([name, option]) => ({ name, ...option })),
      providers: providers.flatMap((provider) => {
        const build = buildFor(offer, provider);
        return build
          ? { id: provider.id, country: provider.dialect.country, ...namesUsedBy(build), requires: build.requires }
          : [];
      }),
    }));
  }
}
