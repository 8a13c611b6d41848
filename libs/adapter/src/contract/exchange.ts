// One HTTP exchange with a provider: the request that an adapter builds, and the reply that it reads.

export interface ProviderRequest {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Includes the query string, and is already URL-encoded. */
  path: string;
  /** The name of the setting that holds the base URL, if it is not `BASE_URL`. */
  base?: string;
  /** `Accept` defaults to JSON, and so does `Content-Type` if there is a body. */
  headers?: Record<string, string>;
  body?: unknown;
  /** Statuses other than 2xx that are passed to the adapter, and not treated as failures. */
  expects?: number[];
  /** True if sending the request twice is harmless. After an unknown outcome it is then resent without a look-up. */
  repeatable?: boolean;
  /**
   * Takes the rows out of a look-up's reply, if that is not a bare list. An empty list can prove that the provider
   * lacks an order, which is then sent again. So return nothing unless the reply plainly holds a list.
   */
  rows?(reply: ProviderReply): unknown[] | undefined;
}

export interface ProviderReply {
  status: number;
  /** Names are in lower case. */
  headers: Readonly<Record<string, string | undefined>>;
  /** The parsed JSON, or the text if it is not JSON. */
  body: unknown;
  /** The body as the provider sent it. Set only if an adjustment has changed `body`. */
  raw?: unknown;
}

/** How a request failed. `notTaken` and `misconfigured` cause a resend, so use them only if it had no effect. */
export type FailureKind = 'refused' | 'notTaken' | 'misconfigured' | 'unknown';
