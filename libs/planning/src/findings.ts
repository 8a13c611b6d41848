import { MAX_FAULTS, type Reading } from '#input';
import { InvalidInput, type Fault, type Warning } from '#model';

const PICK_THE_PROVIDER = ['provider', 'product', 'place', 'country'];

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

/**
 * A refusal for something that is missing, led by the unknown attributes that were probably meant to be it. Those are
 * only warnings otherwise, which a refused caller never sees.
 */
export function withLikelyCauses(error: unknown, { unknown }: Reading<object>): unknown {
  if (!(error instanceof InvalidInput)) return error;
  const wanted = new Set(
    error.faults.flatMap(({ path }) => (path === '/provider' ? PICK_THE_PROVIDER : path.split('/'))),
  );
  const causes = unknown.filter(({ meant }) => meant !== undefined && wanted.has(meant));
  const faults = causes.map(({ path, message }) => ({ path, code: 'unknownAttribute', message }));
  return faults.length > 0 ? new InvalidInput([...faults, ...error.faults].slice(0, MAX_FAULTS)) : error;
}

/** One warning for each path: the first, which is the most specific. */
export function oneWarningEach(warnings: readonly Warning[]): Warning[] {
  const seen = new Set<string>();
  return warnings.filter(({ path }) => !seen.has(path) && seen.add(path));
}

function withAncestors(path: string): string[] {
  return path.split('/').map((_, index, steps) => steps.slice(0, index + 1).join('/'));
}
