export function count(number: number): string {
  return number.toLocaleString('en-GB');
}

export function countOf(number: number, one: string, many = `${one}s`): string {
  return `${count(number)} ${number === 1 ? one : many}`;
}

/** Such as "More than 1,025 orders". */
export function totalText({ total, isCapped }: { total: number; isCapped: boolean }, one: string): string {
  return `${isCapped ? 'More than ' : ''}${countOf(total, one)}`;
}
