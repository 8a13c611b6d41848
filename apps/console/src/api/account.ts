import { UserManager, type User } from 'oidc-client-ts';
import type { components } from './schema.generated.js';

export type SignInMethods = components['schemas']['SignInMethods'];

export const CALLBACK_PATH = '/console/signed-in';
/** A token must last until its request has arrived. */
const SPARE_SECONDS = 10;
/** Set until somebody has signed in anew. The issuer may not have been told of a sign-out, and would let the next person in. */
const MUST_ASK = 'order-gateway-ask-who';

/** A person's own account at the company's issuer: the code flow with PKCE. Its tokens stay in this tab. */
export class Account {
  private readonly manager: UserManager;
  private readonly resource: { resource?: string };
  private refreshing?: Promise<User | null>;

  constructor({ issuer = '', clientId = '', scope, resource }: SignInMethods) {
    this.resource = resource === undefined ? {} : { resource };
    this.manager = new UserManager({
      authority: issuer,
      client_id: clientId,
      redirect_uri: location.origin + CALLBACK_PATH,
      post_logout_redirect_uri: `${location.origin}/console/`,
      scope,
      ...this.resource,
      extraTokenParams: this.resource,
      automaticSilentRenew: false,
      requestTimeoutInSeconds: 10,
    });
  }

  /** Leaves for the issuer's page, to come back to the present one. */
  signIn(): Promise<void> {
    return this.manager.signinRedirect({ state: location.pathname + location.search, ...prompt() });
  }

  /** Takes the issuer's answer. Returns the address to go back to, or nothing in the window of `signInAgain`. */
  async finishSignIn(): Promise<string | undefined> {
    const user = await this.manager.signinCallback();
    localStorage.removeItem(MUST_ASK);
    return user && String(user.state);
  }

  /** In a window of its own, so that the page and its forms stay. Says whether it is still the same person. */
  async signInAgain(): Promise<boolean> {
    const before = await this.manager.getUser();
    if ((await this.manager.signinPopup(prompt())).profile.sub === before?.profile.sub) return true;
    // What is on the page must not go out in another's name.
    await this.manager.storeUser(before);
    this.askWhoNextTime();
    return false;
  }

  askWhoNextTime(): void {
    localStorage.setItem(MUST_ASK, '1');
  }

  async isSignedIn(): Promise<boolean> {
    return (await this.manager.getUser()) !== null;
  }

  /** Nothing if the person must sign in again. `refused` is one that the gateway has not taken. */
  async token(refused?: string): Promise<string | undefined> {
    const user = await this.manager.getUser();
    if (!user) return undefined;
    const isUsable = user.access_token !== refused && !user.expired;
    if (isUsable && (user.expires_in ?? Infinity) > SPARE_SECONDS) return user.access_token;
    if (user.refresh_token) {
      this.refreshing ??= this.manager
        .signinSilent(this.resource)
        .catch(() => null)
        .finally(() => (this.refreshing = undefined));
    }
    return (await this.refreshing)?.access_token ?? (isUsable ? user.access_token : undefined);
  }

  /** Leaves for the issuer's page. Fails if the issuer cannot be told. */
  async signOut(): Promise<void> {
    const idToken = (await this.manager.getUser())?.id_token;
    sessionStorage.clear();
    this.askWhoNextTime();
    await this.manager.signoutRedirect({ id_token_hint: idToken });
  }
}

function prompt(): { prompt?: string } {
  return localStorage.getItem(MUST_ASK) ? { prompt: 'login' } : {};
}
