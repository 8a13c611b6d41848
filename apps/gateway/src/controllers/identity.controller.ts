import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Flag, OneOf, Text } from '#input';
import { ROLES, Settings } from '#platform';
import type { Identified } from '../access/access.decorator.js';
import { Operation } from '../http/operation.decorator.js';
import { Holder } from '../http/parameters.decorator.js';

class Identity {
  @Text('The name of the key, or of the token’s holder, as the timeline shows it.', { required: true }) name!: string;
  @OneOf(ROLES, '`viewer` reads, `crm` also orders and subscribes, `operator` also resolves, replays and deletes.', {
    required: true,
  })
  role!: string;
}

class SignInMethods {
  @Flag('Whether any API key is configured.', { required: true }) hasKeys!: boolean;
  @Text('The OpenID Connect issuer, if people sign in with their own account.') issuer?: string;
  @Text('The console’s client there.') clientId?: string;
  @Text('The scope to ask for.') scope?: string;
  @Text('The resource to ask for (RFC 8707).') resource?: string;
}

@ApiTags('order desk')
@Controller('gateway/v1')
export class IdentityController {
  constructor(private readonly settings: Settings) {}

  @Get('me')
  @Operation({
    name: 'readIdentity',
    summary: 'Whose key or token this is',
    access: 'viewer',
    reply: { description: 'Its name and role.', type: Identity },
  })
  me(@Holder() holder: Identified): Identity {
    return holder;
  }

  @Get('sign-in')
  @Operation({
    name: 'readSignInMethods',
    summary: 'How people sign in to the console',
    access: 'anyone',
    reply: { description: 'Nothing in it is secret.', type: SignInMethods },
  })
  methods(): SignInMethods {
    const { apiKeys, oidc } = this.settings;
    const hasKeys = apiKeys.length > 0;
    if (!oidc?.clientId) return { hasKeys };
    const { issuer, clientId, audience, scope } = oidc;
    // An issuer that takes the audience from a scope, as Entra ID does, refuses a resource beside it.
    const resource = scope === undefined && URL.canParse(audience) ? audience : undefined;
    return { hasKeys, issuer, clientId, scope: scope ?? 'openid profile email', resource };
  }
}
