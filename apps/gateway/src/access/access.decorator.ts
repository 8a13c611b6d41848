import { RouteConfig } from '@nestjs/platform-fastify';
import type { Role } from '#platform';

/** Who may call a route: a caller of at least this role, the `provider` that its path names, or `anyone`. */
export type Audience = Role | 'provider' | 'anyone';

/** Whose key or token a request carries. */
export interface Identified {
  name: string;
  role: Role;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    audience?: Audience;
    isReport?: boolean;
  }
  interface FastifyRequest {
    caller?: Identified;
    /** Why it was not let in. An operator cannot see the reply that a provider got. */
    refusal?: string;
  }
}

/** It is kept on Fastify's route, because a guard of Nest's would run only after the body has been read. */
export function Access(audience: Audience, isReport = false): MethodDecorator {
  return RouteConfig({ audience, isReport });
}
