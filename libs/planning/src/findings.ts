import { MAX_FAULTS, type Reading } from '#input';
import { distinct, InvalidInput, type Fault, type Warning } from '#model';

/** The attributes from which the provider is chosen. A slip in any of them can cause a fault at `/provider`. */
const PICK_THE_PROVIDER = ['provider', 'product', 'place', 'country'];

export function refuseIfFaulty(earlier: readonly Fault[], later: readonly Fault[] = []): void {
  if (earlier.length + later.length > 0) throw refusal(earlier, later);
}

/**
 * An error with all the faults. A `later` fault is dropped as a mere consequence if an `earlier` fault is at or above
 * its path.
 */
export function refusal(earlier: readonly Fault[], later: readonly Fault[]): InvalidInput {
  const faulty = new Set(earlier.map(({ path }) => path));
  const fresh = later.filter(({ path }) => !withAncestors(path).some((above) => faulty.has(above)));
  return new InvalidInput(distinct([...earlier, ...fresh]).slice(0, MAX_FAULTS));
}

/**
 * If an attribute is refused as missing and the body has a misspelling of it, puts that unknown attribute first among
 * the faults. It would otherwise be only a warning, and a refused request returns no warnings.
 */
export function withLikelyCauses(error: unknown, { unknown }: Reading<object>): unknown {
  if (!(error instanceof InvalidInput)) return error;
  const wanted = new Set(
    error.faults.flatMap(({ path }) => (path === '/provider' ? PICK_THE_PROVIDER : path.split('/'))),
  );
  // A suggestion may be a dotted path, such as `product.place`.
  const causes = unknown.filter(
    ({ params: { suggestion } = {} }) =>
      typeof suggestion === 'string' && wanted.has(suggestion.split('.').at(-1) ?? ''),
  );
  return causes.length > 0 ? new InvalidInput([...causes, ...error.faults].slice(0, MAX_FAULTS)) : error;
}

/** One warning for each path: the first, which is the most specific. */
export function oneWarningEach(warnings: readonly Warning[]): Warning[] {
  const seen = new Set<string>();
  return warnings.filter(({ path }) => !seen.has(path) && seen.add(path));
}

function withAncestors(path: string): string[] {
  return path.split('/').map((_, index, steps) => steps.slice(0, index + 1).join('/'));
}
