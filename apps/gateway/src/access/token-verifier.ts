import { decodeJwt, errors, jwtVerify, type JWTPayload } from 'jose';
import { isObject } from '#model';
import { ROLES, type OidcSettings, type Role } from '#platform';
import { HttpError } from '../http/error.filter.js';
import { IssuerUnavailable, type Issuer } from './issuer.js';

/** Only those with a public key: with any other, what the issuer publishes would be enough to make a token. */
const ALGORITHMS = 'RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA Ed25519'.split(' ');
const CLOCK_TOLERANCE_S = 5;
const MAX_NAME_LENGTH = 200;

/** RFC 9068's name, then those of Keycloak and Entra ID, of ADFS, and of Okta. */
const CLIENT_CLAIMS = ['client_id', 'azp', 'appid', 'cid'];
const NAME_CLAIMS = ['preferred_username', 'email', 'client_id', 'sub'];

export interface Token {
  name: string;
  /** The most trusted that it has. */
  role?: Role;
  client?: string;
}

export function isJwt(text: string): boolean {
  return /^eyJ[\w-]*\.[\w-]+\.[\w-]*$/.test(text);
}

/** Believes an access token only if the configured issuer made it, for the gateway, and it has not run out. */
export class TokenVerifier {
  constructor(
    private readonly issuer: Issuer,
    readonly settings: OidcSettings,
  ) {}

  async verify(jwt: string): Promise<Token> {
    const claims = await this.claimsOf(jwt).catch((error: unknown) => {
      throw this.refusalFor(error);
    });
    const roles = rolesAt(claims, this.settings.rolesClaim);
    // The console's client would be the name of a whole desk.
    const naming = claims.client_id === this.settings.clientId ? { ...claims, client_id: undefined } : claims;
    // It goes into timelines and logs.
    const name = firstText(naming, NAME_CLAIMS)
      ?.slice(0, MAX_NAME_LENGTH)
      .replace(/[\p{Cc}\p{Cs}]/gu, ' ');
    if (!name) throw wrongToken(`The token names nobody: it has none of ${NAME_CLAIMS.join(', ')}.`);
    return { name, role: ROLES.findLast((role) => roles.includes(role)), client: firstText(claims, CLIENT_CLAIMS) };
  }

  private async claimsOf(jwt: string): Promise<JWTPayload> {
    // First, so that another issuer's token does not send us for keys.
    if (!this.issuer.isNamed(decodeJwt(jwt).iss))
      throw wrongToken('The token is from another issuer than OIDC_ISSUER.');
    const { payload } = await jwtVerify(jwt, (header) => this.issuer.keyFor(header), {
      algorithms: ALGORITHMS,
      audience: this.settings.audience,
      requiredClaims: ['exp'],
      clockTolerance: CLOCK_TOLERANCE_S,
    });
    return payload;
  }

  private refusalFor(error: unknown): HttpError {
    if (error instanceof HttpError) return error;
    if (error instanceof IssuerUnavailable)
      return new HttpError(
        503,
        'issuerUnavailable',
        'The token cannot be checked, as its issuer does not answer. Try again.',
      );
    if (error instanceof errors.JWTExpired) return new HttpError(401, 'expiredToken', 'The token has expired.');
    if (error instanceof errors.JWTClaimValidationFailed) {
      if (error.claim === 'aud') return wrongToken('The token is for another audience than OIDC_AUDIENCE.');
      if (error.claim === 'nbf') return wrongToken('The token is not valid yet. One of the clocks may be wrong.');
      return wrongToken(`The token has no valid "${error.claim}".`);
    }
    if (error instanceof errors.JOSEAlgNotAllowed)
      return wrongToken(`The token’s algorithm must be one of ${ALGORITHMS.join(', ')}.`);
    if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWSSignatureVerificationFailed)
      return wrongToken('The token’s signature was made with none of the issuer’s keys.');
    return wrongToken('The token cannot be read.');
  }
}

function wrongToken(message: string): HttpError {
  return new HttpError(401, 'wrongToken', message);
}

function firstText(claims: JWTPayload, names: readonly string[]): string | undefined {
  return names.map((name) => claims[name]).find((value): value is string => typeof value === 'string' && value !== '');
}

/** A claim's own name may hold dots, as when it is a URL. */
function rolesAt(holder: unknown, path: string): unknown[] {
  if (!isObject(holder)) return [];
  const value = holder[path];
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return value.split(/[\s,]+/);
  return Object.entries(holder).flatMap(([name, inner]) =>
    path.startsWith(`${name}.`) ? rolesAt(inner, path.slice(name.length + 1)) : [],
  );
}
