import { useSyncExternalStore } from 'react';

const KEY = 'order-gateway-key';

const listeners = new Set<() => void>();

function keep(key: string | undefined): void {
  if (key === undefined) sessionStorage.clear();
  else sessionStorage.setItem(KEY, key);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const signIn = (key: string): void => keep(key);
/** Unfinished orders go too, since they name customers. */
export const signOut = (): void => keep(undefined);

export function authorization(key = sessionStorage.getItem(KEY) ?? ''): string {
  return `Bearer ${key}`;
}

export function useIsSignedIn(): boolean {
  return useSyncExternalStore(subscribe, () => sessionStorage.getItem(KEY) !== null);
}
