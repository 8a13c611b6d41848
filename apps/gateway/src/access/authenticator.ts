import type { FastifyRequest } from 'fastify';
import { ROLES, sha256, type Role, type Settings } from '#platform';
import type { Providers } from '#providers';
import { HttpError } from '../http/error.filter.js';
import type { Identified } from './access.decorator.js';
import { isJwt, type TokenVerifier } from './token-verifier.js';

/** Says who sent a request, from its headers and path. Secrets are looked up by their hash, so the time it takes says nothing of them. */
export class Authenticator {
  private readonly keys: Map<string, Identified>;
  private readonly webhookSecrets: Map<string, Set<string>>;

  constructor(
    private readonly providers: Providers,
    private readonly tokens: TokenVerifier | undefined,
    settings: Settings,
  ) {
    this.keys = new Map(settings.apiKeys.map(({ name, role, secret }) => [sha256(secret), { name, role }]));
    this.webhookSecrets = new Map(
      providers.all.map(({ id, account }) => [id, new Set(account.webhookSecrets.map(sha256))]),
    );
  }

  async caller(request: FastifyRequest, needed: Role): Promise<Identified> {
    const secret = credentials(request, 'bearer');
    if (!secret) {
      const what = this.tokens ? 'an access token or an API key' : 'an API key';
      throw new HttpError(401, 'missingKey', `Send ${what} as "Authorization: Bearer <key>".`);
    }
    const key = this.keys.get(sha256(secret));
    // Set before the role is judged, so that the log says who was refused.
    const caller = (request.caller = key ?? (await this.holderOf(secret)));
    if (ROLES.indexOf(caller.role) >= ROLES.indexOf(needed)) return caller;
    const has = `the ${key ? 'key' : 'token'} has the ${caller.role} role`;
    throw new HttpError(403, 'forbidden', `This takes the ${needed} role, and ${has}.`, {
      role: caller.role,
      allowed: ROLES.slice(ROLES.indexOf(needed)),
    });
  }

  /** The id of the provider that the path names, if the request is from it. */
  async provider(request: FastifyRequest): Promise<string> {
    const { provider: id = '', secret } = request.params as Partial<Record<string, string>>;
    const provider = this.providers.find(id);
    if (!provider) throw new HttpError(404, 'notFound', 'No such provider is configured.');
    const bearer = credentials(request, 'bearer') ?? '';
    const basic = Buffer.from(credentials(request, 'basic') ?? '', 'base64').toString();
    const offered = [secret, bearer, basic.slice(basic.indexOf(':') + 1)];
    if (offered.some((candidate) => candidate && this.webhookSecrets.get(id)?.has(sha256(candidate)))) return id;

    const { webhookClient } = provider.account;
    if (this.tokens && webhookClient && isJwt(bearer)) {
      if ((await this.tokens.verify(bearer)).client === webhookClient) return id;
      throw new HttpError(403, 'forbidden', 'The token was issued to another client than this provider’s.');
    }
    const ways = 'the webhook secret as a bearer token, a Basic password or the path segment after the provider';
    throw new HttpError(401, 'wrongSecret', `Send ${webhookClient ? 'an access token, or ' : ''}${ways}.`);
  }

  private async holderOf(secret: string): Promise<Identified> {
    if (!this.tokens || !isJwt(secret)) {
      const hint = this.tokens ? ' An access token must be a JWT.' : isJwt(secret) ? ' A token needs OIDC_ISSUER.' : '';
      const message = `This API key is not known. Send the secret alone, without its name and role.${hint}`;
      throw new HttpError(401, 'wrongKey', message);
    }
    const { name, role } = await this.tokens.verify(secret);
    if (role) return { name, role };
    const message = `The token of ${name} has none of the roles ${ROLES.join(', ')} in its claim "${this.tokens.settings.rolesClaim}".`;
    throw new HttpError(403, 'noRole', message, { name, allowed: ROLES, claim: this.tokens.settings.rolesClaim });
  }
}

function credentials({ headers }: FastifyRequest, scheme: 'bearer' | 'basic'): string | undefined {
  const [, said, value] = /^(\S+)\s+(.+)$/.exec(headers.authorization ?? '') ?? [];
  return said?.toLowerCase() === scheme ? value : undefined;
}
