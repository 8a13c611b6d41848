import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import Provider from 'oidc-provider';
import { freePort } from '#rig';

export const AUDIENCE = 'https://orders.example.org';

/** The roles of people's accounts and of machines' clients. */
const ROLES: Record<string, string[]> = {
  'desk.lead': ['viewer', 'operator'],
  'desk.clerk': ['crm'],
  'crm-system': ['crm'],
  reporting: ['viewer', 'accountant'],
};
const MACHINES = ['crm-system', 'reporting', 'opl-notifier', 'fit-notifier'];

/** A real OpenID Connect provider on loopback. Its own pages are replaced, since they load fonts from elsewhere. */
export class TestIssuer {
  url!: string;
  /** What the next tokens are like. */
  tokens = { audience: AUDIENCE, seconds: 600, refreshable: true };
  readonly requests: string[] = [];
  private keys: any[] = [];
  private provider: any;
  private port!: number;
  private gatewayUrl!: string;
  private readonly server = createServer((request, response) => {
    this.requests.push(request.url!);
    if (request.url!.startsWith('/interaction')) void this.interact(request, response);
    else this.provider.callback()(request, response);
  });

  async start(gatewayUrl = 'http://127.0.0.1:1') {
    [this.port, this.gatewayUrl] = [await freePort(), gatewayUrl];
    this.url = `http://127.0.0.1:${this.port}`;
    await this.rotate();
    await this.comeBack();
    return this;
  }

  get env() {
    return { OIDC_ISSUER: this.url, OIDC_AUDIENCE: AUDIENCE, OIDC_ROLES_CLAIM: 'realm_access.roles' };
  }

  goDown() {
    this.server.close().closeAllConnections();
  }

  async comeBack() {
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
  }

  /** Signs with a new key from now on. */
  async rotate({ keepOld = false } = {}) {
    const { privateKey } = await generateKeyPair('RS256', { extractable: true });
    this.keys = [{ ...(await exportJWK(privateKey)), kid: randomUUID() }, ...(keepOld ? this.keys : [])];
    this.provider = new Provider(this.url, this.configuration());
  }

  /** By the client credentials grant. */
  async tokenOf(client: string): Promise<string> {
    const reply = await fetch(`${this.url}/token`, {
      method: 'POST',
      headers: { Authorization: `Basic ${btoa(`${client}:secret`)}`, Connection: 'close' },
      body: new URLSearchParams({ grant_type: 'client_credentials', resource: AUDIENCE }),
    });
    return ((await reply.json()) as any).access_token;
  }

  /** With the issuer's own key, for claims that it would not give out. */
  sign(claims: object, header: object = {}, key = this.keys[0]): Promise<string> {
    const usual = {
      iss: this.url,
      aud: AUDIENCE,
      sub: 'someone',
      exp: Date.now() / 1000 + 600,
      realm_access: { roles: ['crm'] },
    };
    return new SignJWT({ ...usual, ...claims })
      .setProtectedHeader({ alg: 'RS256', kid: this.keys[0].kid, ...header })
      .sign(key);
  }

  private configuration() {
    const machine = {
      client_secret: 'secret',
      grant_types: ['client_credentials'],
      response_types: [],
      redirect_uris: [],
    };
    const console = {
      client_id: 'order-console',
      token_endpoint_auth_method: 'none',
      grant_types: ['authorization_code', 'refresh_token'],
      redirect_uris: [`${this.gatewayUrl}/console/signed-in`],
      post_logout_redirect_uris: [`${this.gatewayUrl}/console/`],
    };
    return {
      clients: [console, ...MACHINES.map((client_id) => ({ client_id, ...machine }))],
      jwks: { keys: this.keys },
      cookies: { keys: ['cookie-key'] },
      claims: { openid: ['sub'], profile: ['preferred_username'], email: ['email'] },
      pkce: { required: () => true },
      clientBasedCORS: () => true,
      ttl: {
        AccessToken: () => this.tokens.seconds,
        ClientCredentials: () => this.tokens.seconds,
        ...Object.fromEntries(
          ['Grant', 'IdToken', 'Interaction', 'RefreshToken', 'Session'].map((name) => [name, 600]),
        ),
      },
      findAccount: (_: unknown, accountId: string) => ({ accountId, claims: () => ({ sub: accountId }) }),
      issueRefreshToken: () => this.tokens.refreshable,
      extraTokenClaims: (_: unknown, { accountId, clientId }: any) => ({
        preferred_username: accountId,
        realm_access: { roles: ROLES[accountId ?? clientId] },
      }),
      renderError: (context: any, out: object) => void (context.body = JSON.stringify(out)),
      features: {
        devInteractions: { enabled: false },
        clientCredentials: { enabled: true },
        rpInitiatedLogout: {
          logoutSource: (context: any, form: string) =>
            void (context.body = `<html>${form}<button form="op.logoutForm" name="logout" value="yes">Leave</button>`),
        },
        resourceIndicators: {
          getResourceServerInfo: () => ({ scope: '', audience: this.tokens.audience, accessTokenFormat: 'jwt' }),
        },
      },
    };
  }

  private async interact(request: any, response: any) {
    const { session, params, prompt } = await this.provider.interactionDetails(request, response);
    const entered = request.method === 'POST' ? new URLSearchParams(await text(request)).get('account') : undefined;
    const accountId = entered ?? (prompt.name === 'login' ? undefined : session?.accountId);
    if (accountId === undefined)
      return response
        .setHeader('Content-Type', 'text/html')
        .end('<form method="post"><input name="account" aria-label="Account"></form>');
    if (accountId === '')
      return this.provider.interactionFinished(request, response, {
        error: 'access_denied',
        error_description: 'You said no.',
      });
    const grant = new this.provider.Grant({ accountId, clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    await this.provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }
}
