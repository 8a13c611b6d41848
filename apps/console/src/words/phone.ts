import { parsePhoneNumberFromString } from 'libphonenumber-js/min';

/** In groups, as one would read it out. */
export function phoneText(phone: string): string {
  return parsePhoneNumberFromString(phone)?.formatInternational() ?? phone;
}
