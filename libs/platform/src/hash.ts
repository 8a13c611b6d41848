import { hash } from 'node:crypto';
import { canonicalJson } from '#model';

export function sha256(data: string | Uint8Array): string {
  return hash('sha256', data, 'base64url');
}

/** The same for the same JSON, whatever its spacing and the order of its keys. */
export function fingerprint(value: unknown): string {
  return sha256(canonicalJson(value));
}
