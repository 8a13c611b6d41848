import { api, byId, type Api } from '../../api/client.js';
import { addressText } from '../../words/vocabulary.js';

/** Who the provider has said that this order number is for, if that is not this order's customer and address. */
export async function otherCustomerOf(
  order: Api['OrderSummary'],
  providerOrderId: string,
): Promise<string | undefined> {
  const query = { provider: order.provider, providerOrderId, limit: 5 };
  const { data: waiting = [] } = await api.GET('/gateway/v1/notifications', { params: { query } });
  const differ = (theirs?: string, ours?: string): boolean =>
    Boolean(theirs && ours && theirs.toLowerCase() !== ours.toLowerCase());
  for (const { id } of waiting) {
    const { customer, address } = (await api.GET('/gateway/v1/notifications/{id}/order', byId(id))).data ?? {};
    if (differ(customer?.name, order.customer?.name) || differ(address?.key, order.address?.key))
      return [customer?.name, addressText(address)].filter(Boolean).join(', ');
  }
  return undefined;
}
