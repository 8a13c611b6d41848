import { buildFor, type Catalog, type Offering } from '#catalog';
import { sampleOrders } from '#desk';
import { countLiveLinesByOffer } from '#inventory';
import { InvalidInput, newOrder } from '#model';
import { draftOrder, expandOrder, planOrder } from '#planning';
import { messageOf, newId, type Queryable } from '#platform';
import { Providers, sendingCall, type Provider } from '#providers';
import type { Report } from './report.js';

/** Builds the request for a new line on every offer, at each of its providers, and sends nothing. */
export async function checkOffers(report: Report, catalog: Catalog, providers: readonly Provider[]): Promise<void> {
  const offered = providers.flatMap((provider) =>
    catalog.offeringsAt(provider).map((offering) => ({ provider, offering })),
  );
  for (const { provider, offering } of offered) await checkOffering(report, catalog, provider, offering);
  for (const { id } of catalog.all.filter(({ id }) => !offered.some(({ offering }) => offering.offer.id === id)))
    report.untried(`offer ${id}`, 'none of its providers is in PROVIDERS');
  if (offered.length > 0)
    report.untried('offers', 'whether your contracts have these offering ids; only an order shows that');
}

/** Such lines go on, and can be moved or terminated. They take no option, since nothing says how to build one. */
export async function checkLinesOnMissingOffers(
  report: Report,
  catalog: Catalog,
  providers: readonly Provider[],
  database: Queryable,
): Promise<void> {
  const counts = await countLiveLinesByOffer(database);
  for (const { provider: id, offer: offerId, lines } of counts) {
    const [provider, offer] = [providers.find((each) => each.id === id), catalog.find(offerId)];
    if (!provider || (offer && buildFor(offer, provider))) continue;
    report.note(
      `offer ${offerId} at ${id}`,
      `the catalogue lacks it, and ${lines} live ${lines === 1 ? 'line is' : 'lines are'} on it. To keep serving them, put it back with "sellable: false"`,
    );
  }
}

async function checkOffering(report: Report, catalog: Catalog, provider: Provider, offering: Offering): Promise<void> {
  const what = `offer ${offering.offer.id} at ${provider.id}`;
  const { orders, unknown } = sampleOrders(provider, offering);
  if (unknown.length > 0) {
    report.untried(what, `it needs a value for "${unknown.join('", "')}"; preview it yourself`);
    return;
  }
  await report.check(what, async () => {
    for (const { variant, body } of orders) {
      await preview(body, provider, catalog).catch((error: unknown) => {
        throw new Error(`${variant ? `with ${variant}, ` : ''}a new line would be refused. ${describe(error)}`);
      });
    }
    return `previewed as a new line${orders.length > 1 ? `, in ${orders.length} variants` : ''}`;
  });
}

async function preview(body: unknown, provider: Provider, catalog: Catalog): Promise<void> {
  const [id, now] = [newId(), new Date()];
  const { plan } = planOrder(id, draftOrder(body), new Providers([provider]), {
    proposal: { providers: [provider], expand: (content) => expandOrder(content, provider, catalog) },
  });
  const order = newOrder({ id, provider: provider.id, origin: 'crm', orderDate: now.toISOString(), plan });
  await provider.executor.adjust(sendingCall(provider.adapter, order, undefined, now));
}

function describe(error: unknown): string {
  if (!(error instanceof InvalidInput)) return messageOf(error);
  return error.faults.map(({ path, code, message }) => `${path}: ${message} (${code})`).join(' ');
}
