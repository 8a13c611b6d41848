import { hash } from 'node:crypto';

/** Finds our id in a request to a provider. */
export const ULID = /\b0[\dA-HJKMNP-TV-Z]{25}\b/;

/** As scattered as a real provider's, and known to the load without asking. */
export function providerIdOf(ours: string): string {
  return hash('md5', ours);
}
