import { fullName, type Party } from '#model';
import { adjustIncoming, type Provider } from '#providers';
import { addressOf, customerIn, siteIn } from '../describe.js';
import type { NotifiedOrder } from './notified-order.dto.js';

/** Whose order a notification is about, as far as it says. That is all we know of one that matches no order of ours. */
export async function notifiedOrder(provider: Provider | undefined, body: unknown): Promise<NotifiedOrder> {
  const adjusted = provider && (await adjustIncoming(provider.account.adjustments, body).catch(() => undefined));
  const read = provider?.adapter.readNotification(adjusted);
  if (read?.about !== 'order')
    return { providerOrderId: read?.about === 'unknown' ? read.providerOrderId : undefined, body: {} };
  const { providerOrderId, reference, state, dates, echoedParties = [], parties = [], items = [] } = read.report;
  const customer = [...echoedParties, ...parties].find(({ role }) => role === 'customer');
  const place = siteIn(items.flatMap(({ product, item }) => product?.place ?? item?.product?.place ?? []));
  return {
    ...{ providerOrderId, reference, state: state?.state },
    customer: customerIn(customer && [customer]),
    address: addressOf(place, provider?.dialect.country),
    body: {
      providerOrderId,
      requestedCompletionDate: dates?.expectedCompletionDate,
      relatedParty: customer && [withBothNames(customer)],
      productOrderItem: [{ product: { place: place && [{ ...place, role: 'installationAddress' }] } }],
    },
  };
}

/** A form has a field for each, and a person checks the guess. */
function withBothNames(party: Party): Party {
  const words = fullName(party)?.split(' ') ?? [];
  return party.familyName ? party : { ...party, givenName: words.slice(0, -1).join(' '), familyName: words.at(-1) };
}
