import { MAX_FAULTS } from '#input';
import { InvalidInput, type Fault, type Warning } from '#model';

export function refuseIfFaulty(earlier: readonly Fault[], later: readonly Fault[] = []): void {
  if (earlier.length + later.length > 0) throw refusal(earlier, later);
}

/** Every fault at once. Of `later`, those that only echo an earlier fault at or above their path are left out. */
export function refusal(earlier: readonly Fault[], later: readonly Fault[]): InvalidInput {
  const faulty = new Set(earlier.map(({ path }) => path));
  const fresh = later.filter(({ path }) => !withAncestors(path).some((above) => faulty.has(above)));
  const distinct = new Map([...earlier, ...fresh].map((fault) => [`${fault.path} ${fault.message}`, fault]));
  return new InvalidInput([...distinct.values()].slice(0, MAX_FAULTS));
}

/** One warning for each path: the first, which is the most specific. */
export function oneWarningEach(warnings: readonly Warning[]): Warning[] {
  const seen = new Set<string>();
  return warnings.filter(({ path }) => !seen.has(path) && seen.add(path));
}

function withAncestors(path: string): string[] {
  return path.split('/').map((_, index, steps) => steps.slice(0, index + 1).join('/'));
}
