import { HttpService } from '@nestjs/axios';
import axios from 'axios';
import { newId } from '#platform';
import type { Account } from './accounts.js';
import type { ProviderRequest } from './contract/index.js';
import { Transport } from './transport/transport.js';

/** Tries an account's address and credentials with a read that orders nothing. Throws what is wrong. */
export async function checkAccount(account: Account): Promise<string> {
  const { lookup, inventory } = account.dialect.adapter(account.values);
  const transport = new Transport(account, new HttpService(axios.create()));
  const ask = async (request: ProviderRequest, fine: number[]): Promise<void> => {
    const { kind, reply, problem } = await transport.call(request);
    if (kind !== 'accepted' && !fine.includes(reply?.status ?? 0)) throw new Error(problem);
  };
  // With no look-up, all that its ordering API can do is turn the method down, perhaps before it sees who is asking.
  await (lookup
    ? ask(lookup.ordersByReference(newId()), [])
    : ask({ method: 'GET', path: '/productOrder' }, [404, 405]));
  if (inventory) await ask(inventory.request({ productId: '0' }), [400, 404]);
  return (lookup ?? inventory)
    ? 'it took our credentials'
    : 'reached, but it has no read that could confirm our credentials';
}
