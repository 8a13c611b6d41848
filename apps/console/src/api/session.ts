import { ErrorResponse } from 'oidc-client-ts';
import { useSyncExternalStore } from 'react';
import { Account, CALLBACK_PATH, type SignInMethods } from './account.js';

const KEY = 'order-gateway-key';
const HOME = '/console/';

export interface Session {
  /** While it has `runOut`, the page stays as it is, and its requests wait. */
  status: 'starting' | 'out' | 'in' | 'runOut' | 'signingOut';
  methods: SignInMethods;
  /** Why the last sign-in did not work, or has ended. */
  problem?: string;
}

let session: Session = { status: 'starting', methods: { hasKeys: true } };
let account: Account | undefined;
const otherTabs = new BroadcastChannel('order-gateway-sign-out');
const listeners = new Set<() => void>();

function update(change: Partial<Session>): void {
  session = { ...session, problem: undefined, ...change };
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useSession(): Session {
  return useSyncExternalStore(subscribe, () => session);
}

/** Finds out how people sign in and whether this tab has, and finishes a sign-in that the issuer has just answered. */
export async function startSession(): Promise<void> {
  otherTabs.onmessage = () => endSession();
  const hasKey = sessionStorage.getItem(KEY) !== null;
  if (hasKey) update({ status: 'in' });
  const methods = await fetch('/gateway/v1/sign-in')
    .then((reply) => (reply.ok ? (reply.json() as Promise<SignInMethods>) : session.methods))
    .catch(() => session.methods);
  account = methods.issuer ? new Account(methods) : undefined;
  update({ methods });
  if (account && location.pathname === CALLBACK_PATH) await finishSignIn(account);
  else if (!hasKey) update({ status: (await account?.isSignedIn()) ? 'in' : 'out' });
}

async function finishSignIn(at: Account): Promise<void> {
  try {
    const back = await at.finishSignIn();
    if (back === undefined) return;
    history.replaceState(null, '', back);
    update({ status: 'in' });
  } catch (error) {
    const back = error instanceof ErrorResponse ? error.state : undefined;
    history.replaceState(null, '', typeof back === 'string' ? back : HOME);
    update({ status: 'out', problem: problemWith(error) });
  }
}

export function signInWithKey(key: string): void {
  sessionStorage.setItem(KEY, key);
  update({ status: 'in' });
}

export async function signInWithAccount(): Promise<void> {
  await account?.signIn().catch((error: unknown) => update({ problem: problemWith(error) }));
}

export async function signInAgain(): Promise<void> {
  try {
    if (await account?.signInAgain()) update({ status: 'in' });
    else update({ problem: 'That was another account. Sign in with the one that opened this page, or sign out.' });
  } catch (error) {
    if (session.status === 'runOut') update({ problem: problemWith(error) });
  }
}

/** In every tab. Unfinished orders go too, since they name customers. */
export async function signOut(): Promise<void> {
  otherTabs.postMessage(null);
  // The token goes before the issuer's page loads. A request in between would find none, and say that it has run out.
  update({ status: 'signingOut' });
  try {
    if (sessionStorage.getItem(KEY) === null) await account?.signOut();
    endSession();
  } catch {
    endSession(
      'You are signed out here, but your company account could not be told. It may still be open in this browser.',
    );
  }
}

/** For a sign-in that the gateway does not take. */
export function turnAway(problem: string): void {
  account?.askWhoNextTime();
  endSession(problem);
}

function endSession(problem?: string): void {
  sessionStorage.clear();
  update({ status: 'out', problem });
}

/** The key or token for a request. `refused` is one that has just been answered with 401. Nothing if there is no other. */
export async function secret(refused?: string): Promise<string | undefined> {
  const key = sessionStorage.getItem(KEY);
  if (key !== null || !account) return key === refused ? undefined : (key ?? undefined);
  const token = session.status === 'in' ? await account.token(refused) : undefined;
  if (token !== undefined || session.status === 'out') return token;
  if (session.status === 'in') update({ status: 'runOut' });
  await new Promise<void>((resolve) => {
    const stop = subscribe(() => {
      if (session.status === 'runOut') return;
      stop();
      resolve();
    });
  });
  return account.token();
}

function problemWith(error: unknown): string {
  if (!isSecureContext) return 'Signing in needs the console to be opened over https.';
  const isUnreachable = error instanceof TypeError || (error instanceof Error && error.name === 'ErrorTimeout');
  if (isUnreachable) return 'The sign-in service cannot be reached. Try again in a moment.';
  const said = error instanceof Error ? error.message : String(error);
  return /state/.test(said) ? 'That sign-in is no longer valid. Start again.' : `You were not signed in: ${said}`;
}
