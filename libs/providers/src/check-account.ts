import { HttpService } from '@nestjs/axios';
import axios from 'axios';
import type { Adapter, ProviderRequest } from '#adapter';
import { newId } from '#platform';
import type { Account } from './accounts.js';
import { adjustAdapter } from './adjustments/adjust-adapter.js';
import { Transport } from './transport/transport.js';

/** A request to the ordering API that orders nothing. With no look-up, the API can only turn the method down. */
export function harmlessRead({ lookup }: Adapter): ProviderRequest {
  return lookup?.ordersByReference(newId()) ?? { method: 'GET', path: '/productOrder' };
}

/** Tries an account's address and credentials with a read that orders nothing. Throws what is wrong. */
export async function checkAccount(account: Account): Promise<string> {
  const adapter = adjustAdapter(account.dialect.adapter(account.values), account.adjustments);
  const { lookup, inventory } = adapter;
  const transport = new Transport(account, new HttpService(axios.create()));
  const ask = async (request: ProviderRequest, fine: number[]): Promise<void> => {
    const { kind, reply, problem } = await transport.call(request);
    if (kind !== 'accepted' && !fine.includes(reply?.status ?? 0)) throw new Error(problem);
  };
  await ask(harmlessRead(adapter), lookup ? [] : [404, 405]);
  if (inventory) await ask(inventory.request({ productId: '0' }), [400, 404]);
  return (lookup ?? inventory)
    ? 'it took our credentials'
    : 'reached, but it has no read that could confirm our credentials';
}
