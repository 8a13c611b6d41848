/**
 * Reads the postcodes of a country that writes them as `form`, in which 9 stands for a digit. They begin with at most
 * `leadingZeros` zeros, which a spreadsheet or a JSON number drops.
 */
export function postcodeReader(form: string, leadingZeros: number): (said: string) => string | undefined {
  const length = form.replaceAll('-', '').length;
  const valid = new RegExp(`^(?!0{${leadingZeros + 1}})\\d{${length}}$`);
  return (said) => {
    const mayHaveLostZeros = /^[1-9]\d*$/.test(said);
    const digits = mayHaveLostZeros ? said.padStart(length, '0') : said.replace(/^[A-Z]{1,2}[ -]?|[\s–-]/gi, '');
    if (!valid.test(digits)) return undefined;
    const rest = Array.from(digits);
    return form.replace(/9/g, () => rest.shift() ?? '');
  };
}
