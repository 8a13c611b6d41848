/** What a value needs of a provider's country before it has one meaning. */
export interface Locale {
  /** ISO 3166 alpha-2. */
  country: string;
  timeZone: string;
  address?: AddressForms;
}

/** Each gives what a person wrote in the country's own form, or nothing if it cannot be that for certain. */
export interface AddressForms {
  postcode: (said: string) => string | undefined;
  /** A place's `id`. */
  key?: (said: string) => string | undefined;
}
