import { HttpService } from '@nestjs/axios';
import axios from 'axios';
import { newId } from '#platform';
import type { Account } from './accounts.js';
import { Transport } from './transport/transport.js';

/** Tries an account's address and credentials with a read that orders nothing. Throws what is wrong. */
export async function checkAccount(account: Account): Promise<string> {
  const { lookup } = account.dialect.adapter(account.values);
  const transport = new Transport(account, new HttpService(axios.create()));
  const outcome = await transport.call(lookup?.ordersByReference(newId()) ?? { method: 'GET', path: '/productOrder' });
  if (outcome.kind === 'accepted') return 'it took our credentials';
  // A provider that has no read can only turn the method down, and may do that before it looks at who is asking.
  if (!lookup && [404, 405].includes(outcome.reply?.status ?? 0)) {
    return `reached, and our credentials were not refused; it has no read to confirm them with (${outcome.problem})`;
  }
  throw new Error(outcome.problem);
}
