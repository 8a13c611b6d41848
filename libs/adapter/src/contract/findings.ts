import type { Fault, Warning } from '#model';

/** What a provider's rules found in an order or task. A fault refuses it; a warning lets it go ahead. */
export interface Findings {
  faults: Fault[];
  warnings: Warning[];
}
