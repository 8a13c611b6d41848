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
}

export interface ProviderReply {
  status: number;
  /** Names are in lower case. */
  headers: Readonly<Record<string, string | undefined>>;
  /** The parsed JSON, or the text if it is not JSON. */
  body: unknown;
}
