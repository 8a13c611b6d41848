/** For writing a dialect's `carries`. */
export function under(parent: string, paths: readonly string[]): string[] {
  return paths.map((path) => `${parent}.${path}`);
}
