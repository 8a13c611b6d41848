import type { INestApplicationContext } from '@nestjs/common';
import { Catalog } from '#catalog';
import { DAY_MS, isFinal, type JsonObject, type OrderView } from '#model';
import { ORDERING_API } from '#orders';
import { draftOrder, PlanningService } from '#planning';
import { messageOf, newId, StartError } from '#platform';
import { outgoingOrder, Providers, type Provider } from '#providers';
import type { Sandbox } from '#sandbox';
import { orderOfCustomer } from './customers.js';
import { ORDERS, type SandboxClient } from './sandbox-client.js';
import { SITUATIONS, type Situation } from './situations.js';

const inDays = (days: number): string => new Date(Date.now() + days * DAY_MS).toISOString();

/**
 * Gives a new sandbox a desk to work at. Every order really is at its simulator, and goes on from there. Returns why
 * any could not be placed, as can happen with a catalogue of the user's own.
 */
export async function fillDesk(
  app: INestApplicationContext,
  simulators: Sandbox,
  client: SandboxClient,
): Promise<string[]> {
  const query = 'eventType=ProductOrderStateChangeEvent&state=completed,rejected,failed,cancelled';
  // The user's own HUB_ALLOWED_CIDRS may leave loopback out.
  await client
    .call(`${ORDERING_API}/hub`, { callback: simulators.crmUrl, query })
    .catch((error: unknown) => console.log(`The simulated CRM gets no events. ${messageOf(error)}`));
  let number = 48_210;
  const plays = app.get(Providers).all.flatMap((provider) => {
    const told = simulators.providers[provider.id]?.stories.map(({ tag }) => tag) ?? [];
    const offers = app
      .get(Catalog)
      .offeringsAt(provider)
      .map(({ offer }) => offer.id);
    const fitting = SITUATIONS.filter(
      ({ stories, needs, isUnaskable }) =>
        !(isUnaskable && provider.adapter.lookup) &&
        stories.every((tag) => told.includes(tag)) &&
        (!needs || provider.dialect.taskKinds.includes(needs)),
    );
    return fitting.flatMap((situation, index) => {
      const offer = offers[index % 3 === 2 ? offers.length - 1 : 0];
      const order = offer && orderOfCustomer(provider.dialect.country, index, offer);
      if (!order) return [];
      const hasDates = provider.dialect.carries.order.includes('requestedCompletionDate');
      const body = {
        ...order,
        provider: provider.id,
        externalId: `CRM-${(number += 7)}`,
        description: situation.stories.map((tag) => `[sandbox:${tag}]`).join(' ') || undefined,
        requestedCompletionDate:
          hasDates && situation.due !== undefined ? inDays(situation.due).slice(0, 10) : undefined,
      };
      return play(app, client, provider, situation, body);
    });
  });
  const results = await Promise.allSettled(plays);
  return results.flatMap((result) => (result.status === 'rejected' ? messageOf(result.reason) : []));
}

async function play(
  app: INestApplicationContext,
  client: SandboxClient,
  provider: Provider,
  { age, then, isForgotten }: Situation,
  body: JsonObject,
): Promise<void> {
  if (isForgotten) {
    await orderDirectly(app, provider, body);
    return;
  }
  const { id } =
    age === undefined
      ? await client.call<OrderView>(ORDERS, body)
      : await client.call<OrderView>('/gateway/v1/orders/adopt', {
          ...body,
          providerOrderId: await orderDirectly(app, provider, body),
          orderDate: inDays(-age),
        });
  if (!then) return;
  const order = await client.until(id, ({ state }) => isFinal(state) || (then !== 'leave' && state === 'inProgress'));
  if (!order) return;
  const productOrder = { id };
  if (then === 'cancel')
    await client.call(`${ORDERING_API}/cancelProductOrder`, {
      productOrder,
      cancellationReason: 'The customer is moving house.',
    });
  if (then === 'reschedule')
    await client.call(`${ORDERING_API}/changeProductOrder`, {
      productOrder,
      kind: then,
      requestedCompletionDate: inDays(24).slice(0, 10),
    });
  if (then !== 'leave') return;
  // A line is free for its customer to leave only when the provider has closed its order.
  const ended = await client.until(
    id,
    ({ providerOrder }) => !provider.dialect.taskKinds.includes('close') || providerOrder.state === 'closed',
  );
  if (ended)
    await client.call(`/sandbox/providers/${provider.id}/leave`, { productId: ended.productOrderItem[0]?.product?.id });
}

/** As the ISP did before it had the gateway. Returns the provider's id. */
async function orderDirectly(app: INestApplicationContext, provider: Provider, body: JsonObject): Promise<string> {
  const id = newId();
  const { plan } = await app.get(PlanningService).plan(id, draftOrder(body));
  const operation = provider.adapter.submit(outgoingOrder({ id, plan }), new Date());
  const { problem, ...outcome } = await provider.executor.run({ operation, purpose: 'order' });
  const result = outcome.kind === 'accepted' ? outcome.result : undefined;
  const providerOrderId = result && 'report' in result ? result.report.providerOrderId : undefined;
  if (providerOrderId === undefined) throw new StartError(`${provider.id} did not take an example: ${problem}.`);
  return providerOrderId;
}
