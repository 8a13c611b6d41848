import createClient from 'openapi-fetch';
import type { components, paths } from './schema.generated.js';
import { send } from './send.js';

export type Api = components['schemas'];

export const ORDERING = '/tmf-api/productOrderingManagement/v4';
export const INVENTORY = '/tmf-api/productInventory/v4';

/** An error reply from the gateway. Its status is 0 if the gateway could not be reached. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly code = '',
    readonly details: Api['ErrorDetail'][] = [],
    readonly params?: Api['ApiError']['params'],
  ) {
    super(message);
  }

  static of(body: Partial<Api['ApiError']>, status = Number(body.status)): Refusal {
    const { message = `The gateway answered with error ${status}.`, code, details, params } = body;
    return new Refusal(message, status, code, details, params);
  }
}

export const api = createClient<paths>({ fetch: send });

api.use({
  onResponse: async ({ response }) => {
    if (response.ok) return;

    throw Refusal.of((await response.json().catch(() => ({}))) as Partial<Api['ApiError']>, response.status);
  },
  onError: ({ request }) =>
    request.signal.aborted ? undefined : new Refusal('The gateway cannot be reached. Check your connection.', 0),
});

export function byId(id: string): { params: { path: { id: string } } } {
  return { params: { path: { id } } };
}

/** One for each form, so that pressing its button again after a lost answer does nothing twice. */
export function newIdempotencyKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}
