import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { ROLES, Settings, sha256, type ApiKey, type Role } from '#platform';
import { Providers } from '#providers';
import { HttpError } from './error.filter.js';

/** Who may call a route: a key of at least this role, a `provider` with its webhook secret, or `anyone`. */
export type Audience = Role | 'provider' | 'anyone';
export const Access = Reflector.createDecorator<Audience>();

export type KeyHolder = Pick<ApiKey, 'name' | 'role'>;

declare module 'fastify' {
  interface FastifyRequest {
    caller?: KeyHolder;
  }
}

/** Secrets are looked up by their hash, so the time it takes says nothing of them. */
@Injectable()
export class AccessGuard implements CanActivate {
  private readonly keys: Map<string, KeyHolder>;
  private readonly webhookSecrets: Map<string, Set<string>>;

  constructor(
    private readonly reflector: Reflector,
    private readonly providers: Providers,
    settings: Settings,
  ) {
    this.keys = new Map(settings.apiKeys.map(({ name, role, secret }) => [sha256(secret), { name, role }]));
    this.webhookSecrets = new Map(
      providers.all.map(({ id, account }) => [id, new Set(account.webhookSecrets.map(sha256))]),
    );
  }

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    // A route that forgot to say is closed to all but operators.
    const audience = (this.reflector.get(Access, context.getHandler()) as Audience | undefined) ?? 'operator';
    if (audience === 'provider') this.checkProvider(request);
    else if (audience !== 'anyone') this.checkKey(request, audience);
    return true;
  }

  private checkKey(request: FastifyRequest, needed: Role): void {
    const secret = credentials(request, 'bearer');
    if (!secret) throw new HttpError(401, 'missingKey', 'Send an API key as "Authorization: Bearer <key>".');
    const caller = this.keys.get(sha256(secret));
    if (!caller)
      throw new HttpError(
        401,
        'wrongKey',
        'This API key is not known. Send the secret alone, without its name and role.',
      );
    request.caller = caller;
    if (ROLES.indexOf(caller.role) < ROLES.indexOf(needed)) {
      throw new HttpError(403, 'forbidden', `This takes the ${needed} role, and the key has the ${caller.role} role.`);
    }
  }

  private checkProvider(request: FastifyRequest): void {
    const { provider = '', secret } = request.params as Partial<Record<string, string>>;
    if (!this.providers.find(provider)) throw new HttpError(404, 'notFound', 'No such provider is configured.');
    const basic = Buffer.from(credentials(request, 'basic') ?? '', 'base64').toString();
    const offered = [secret, credentials(request, 'bearer'), basic.slice(basic.indexOf(':') + 1)];
    if (!offered.some((candidate) => candidate && this.webhookSecrets.get(provider)?.has(sha256(candidate)))) {
      throw new HttpError(
        401,
        'wrongSecret',
        'Send the webhook secret as a bearer token, a Basic password or the path segment after the provider.',
      );
    }
  }
}

function credentials({ headers }: FastifyRequest, scheme: 'bearer' | 'basic'): string | undefined {
  const [, said, value] = /^(\S+)\s+(.+)$/.exec(headers.authorization ?? '') ?? [];
  return said?.toLowerCase() === scheme ? value : undefined;
}
