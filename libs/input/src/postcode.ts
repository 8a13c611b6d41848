/** Each country's own form, in which 9 stands for a digit. */
const FORMS: Partial<Record<string, string>> = { DE: '99999', FR: '99999', PL: '99-999' };
/** The most zeros that a country's postcodes begin with, which a spreadsheet or a JSON number drops. */
const LEADING_ZEROS: Partial<Record<string, number>> = { DE: 1, FR: 1, PL: 4 };

/** A postcode in its country's own form, or nothing if it cannot be one. One of another country is left as it is. */
export function postcodeIn(country: string, said: string): string | undefined {
  const form = FORMS[country];
  if (!form) return said;
  const length = form.replaceAll('-', '').length;
  const digits = said.replace(/^[A-Z]{1,2}-/i, '').replace(/[ -]/g, '');
  const lost = length - digits.length;
  const mayHaveLost = /^[1-9]\d*$/.test(said) ? (LEADING_ZEROS[country] ?? 0) : 0;
  if (!/^\d+$/.test(digits) || lost < 0 || lost > mayHaveLost) return undefined;
  const rest = Array.from(digits.padStart(length, '0'));
  return form.replace(/9/g, () => rest.shift() ?? '');
}
