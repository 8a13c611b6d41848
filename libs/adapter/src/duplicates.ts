import type { DuplicateSigns, Reason } from '#model';

const REFERENCE = String.raw`(external ?id\w*|referen[cz]\w*|référence|externe auftragsnummer|identyfikator\w* zewnętrzn\w*)`;
const EXISTS =
  '(already (exists|(been |in )?used?)|exists already|existe déjà|bereits (vorhanden|vergeben|verwendet)|existiert bereits|już istnieje)';
/** No provider documents its wording, so this covers the usual ones in the four languages. */
const SAYS_IT_EXISTS = new RegExp(`${REFERENCE}.{0,80}${EXISTS}|duplicate ${REFERENCE}`, 'i');

/**
 * What a provider's reasons say of an earlier copy of the same request. `byCode` is what its codes say, and to that this
 * adds what its texts say.
 */
export function duplicateSigns(reasons: readonly Reason[] = [], byCode: DuplicateSigns = {}): DuplicateSigns {
  if (byCode.referenceExists || reasons.some(({ text = '' }) => SAYS_IT_EXISTS.test(text)))
    return { maybeDuplicate: true, referenceExists: true };
  return byCode.maybeDuplicate ? { maybeDuplicate: true } : {};
}
