import type { OpenAPIObject, ReferenceObject, SchemaObject } from '@nestjs/swagger';
import { apply, newOrder, viewOrder, viewTask, wrongMoment, type TaskContent, type TaskKind } from '#model';
import { presented } from '#orders';
import { draftOrder, planOrder } from '#planning';
import { outgoingOrder, type Provider, type Providers } from '#providers';
import { VERSION } from '../../package.js';

const ORDER_ID = '01MH3V6Q8ZC4T1K7W2N9XR5BDE';
const OTHER_ID = '01MH5Y2J4FA8P6S0G3M7VQ1CKT';
const AT = '2027-03-01T09:30:00.000Z';
const ENDED = wrongMoment('orderEnded', 'The order is already completed.', { state: 'completed' });

/** Without one, Swagger shows a reply in which every text is "string". */
export function addReplyExamples(document: OpenAPIObject, providers: Providers, publicUrl: string): void {
  const [first] = providers.all;
  if (!first) return;
  const bySchema = { ...ofOrders(first, providers, publicUrl), ...ofOperations(first), ...ofDesk(first) };
  const exampleOf = (schema: SchemaObject | ReferenceObject | undefined): unknown => {
    if (!schema || '$ref' in schema) return bySchema[schema?.$ref.split('/').at(-1) ?? ''];
    return schema.items ? [exampleOf(schema.items)] : exampleOf(schema.oneOf?.[0]);
  };
  const operations = Object.values(document.paths).flatMap((path) => [path.get, path.post, path.patch, path.delete]);
  for (const reply of operations.flatMap((operation) => Object.values(operation?.responses ?? {}))) {
    const json = reply && 'content' in reply ? reply.content?.['application/json'] : undefined;
    if (json) json.example ??= exampleOf(json.schema);
  }
}

/** These are made by the gateway's own code, from the dialect's first example. */
function ofOrders(provider: Provider, providers: Providers, publicUrl: string): Record<string, object> {
  const draft = draftOrder({ ...provider.dialect.examples.order[0]?.body, provider: provider.id });
  const { plan } = planOrder(ORDER_ID, draft, providers);
  const order = newOrder({ id: ORDER_ID, provider: provider.id, origin: 'crm', orderDate: AT, plan });
  const taskOf = (kind: TaskKind, more: Partial<TaskContent>): object => {
    const task = { id: OTHER_ID, kind, content: { productOrder: { id: ORDER_ID }, ...more }, warning: [] };
    const asked = apply(order, { type: 'taskRequested', task }, Date.parse(AT)).order;
    return asked.progress.tasks.map((each) => presented(publicUrl, viewTask(asked, each)))[0] ?? {};
  };
  const { method, path, body } = provider.adapter.submit(outgoingOrder(order), new Date(AT)).request;
  const [item] = plan.content.productOrderItem;
  const line = { ...item?.product, id: '300100000010', provider: provider.id, status: 'active', startDate: AT };
  return {
    ProductOrder: presented(publicUrl, viewOrder(order)),
    CancelProductOrder: taskOf('cancel', { cancellationReason: 'The customer is moving house.' }),
    ChangeProductOrder: taskOf('accept', { kind: 'accept' }),
    Preview: { provider: provider.id, request: { method, path, body }, warning: [] },
    InventoryProduct: { ...line, productOffering: item?.productOffering, relatedParty: plan.content.relatedParty },
    LookedUpProduct: { ...line, ours: true },
    CustomerExport: {
      id: 'CUST-1042',
      orders: [presented(publicUrl, viewOrder(order))],
      cancellations: [],
      changes: [],
      lines: [line],
      formerLines: [],
    },
    CustomerErasure: {
      id: 'CUST-1042',
      dryRun: true,
      orders: [ORDER_ID],
      otherOrders: [],
      lines: [{ provider: provider.id, id: line.id }],
    },
  };
}

function ofOperations({ id: provider, dialect }: Provider): Record<string, object> {
  const { name, title, shortName, country, timeZone, orderTypes } = dialect;
  const about = { id: OTHER_ID, provider, orderId: ORDER_ID };
  return {
    EventSubscription: {
      id: OTHER_ID,
      callback: 'https://crm.example.org/events',
      createdBy: 'crm',
      pending: 0,
      failed: 0,
    },
    Delivery: {
      ...{ id: '4182', eventId: OTHER_ID, eventType: 'ProductOrderStateChangeEvent', eventTime: AT, orderId: ORDER_ID },
      ...{ status: 'pending', attempts: 2, triedAt: AT, problem: 'it answered 502' },
    },
    Replayed: { queued: 37 },
    LiftedDoubts: { orders: 12 },
    OfferSummary: {
      ...{ id: 'fibre-300', name: 'Fibre 300', sellable: true, parameters: [] },
      options: [{ name: 'fastRepair', description: 'A guaranteed repair time', default: false }],
      providers: [{ id: provider, country, options: ['fastRepair'], parameters: [], requires: [] }],
    },
    ImportSummary: { dryRun: true, lines: 1200, created: 1180, updated: 5, unchanged: 15, warning: [] },
    Comparison: {
      ...{ lines: 1200, same: 1199 },
      differences: [
        {
          productId: '300100000010',
          kind: 'differs',
          row: 7,
          ours: { offer: 'fibre-300' },
          theirs: { offer: 'fibre-1000' },
        },
      ],
    },
    Consent: { at: AT, actor: 'crm', provider, key: 'linkId', value: '123456789012' },
    TimelineEntry: { id: 'e412', at: AT, kind: 'event', summary: 'The order was accepted from the CRM.', actor: 'crm' },
    PossibleAction: { kind: 'cancel', allowed: false, reason: ENDED.message, whyNot: ENDED },
    Statistics: {
      byState: [{ provider, state: 'inProgress', orders: 214 }],
      byDay: [{ day: AT.slice(0, 10), provider, orders: 48, completed: 12, meanSecondsToComplete: 1_036_800 }],
    },
    Rejections: { provider, code: '1011', text: 'The speed is not available at this address.', orders: 14 },
    Lateness: { provider, days: 3, orders: 6 },
    Identity: { name: 'shop', role: 'crm' },
    SignInMethods: {
      hasKeys: true,
      issuer: 'https://id.example.org',
      clientId: 'order-console',
      scope: 'openid profile email',
    },
    ProviderStatus: {
      ...{ id: provider, dialect: name, title, shortName, country, timeZone, environment: 'production' },
      capabilities: { orderTypes, cancel: true, changeKinds: [], lookup: true, inventory: false },
      health: { status: 'ok', breaker: 'closed', paused: false, failures: 0, queued: 3, oldestQueuedSeconds: 0.4 },
    },
    AssumptionStatus: {
      ...{ id: 'known-states', text: 'Orders have only the documented states.', remedy: 'Rename the state.' },
      ...{ status: 'confirmed', orderId: ORDER_ID, lastSeen: AT, risksOrders: true },
    },
    Har: { log: { version: '1.2', creator: { name: 'order-gateway', version: VERSION }, entries: [] } },
    LookupTest: { result: 'found' },
    UnmappedAttribute: { path: 'salesRegion', count: 96, lastSeen: AT, orderId: ORDER_ID },
    Attention: {
      ...{ ...about, kind: 'orderOverdue', status: 'open', openedAt: AT },
      ...{ code: 'orderOverdue', params: { dueDate: '2027-02-26T00:00:00.000Z' } },
      message: 'The order was due on 2027-02-26 and is not complete. Ask the provider for a new date.',
    },
    Dismissed: { dismissed: 4 },
    Notification: { ...about, receivedAt: AT, status: 'applied', eventType: 'ProductOrderStateChangeEvent' },
    ReplayQueued: { queued: 12 },
    Probe: { status: 'ok', database: 'up', queue: 'up' },
    Story: { provider, tag: 'slow', description: 'It stays in progress long enough to be cancelled.' },
    Left: { providerOrderId: '900000042', orderId: ORDER_ID },
  };
}

function ofDesk({ id: provider, dialect }: Provider): Record<string, object> {
  const about = {
    provider,
    customer: { name: 'Alex Example', email: 'alex@example.org' },
    address: { text: 'Example Street 8, 12345 Exampleton' },
    offer: { id: 'fibre-300', name: 'Fibre 300' },
  };
  const question = { id: '5be0c4a1d27f9e36', kind: 'costEstimate', value: '840.00', fields: [], answers: ['accept'] };
  const order = {
    ...{
      id: ORDER_ID,
      ...about,
      orderType: 'new',
      isProviders: false,
      isFollowUp: false,
      isHeld: false,
      state: 'pending',
      orderDate: AT,
    },
    ...{ isLate: false, waitsFor: 'answer', requiredAction: [question] },
  };
  const line = { id: '300100000010', ...about, status: 'active', startDate: AT };
  return {
    OrderSummary: order,
    OrderDetails: { ...order, tasks: [], parts: [], resolutions: ['abandon', 'setState'] },
    HistoryEntry: { id: 'v9041', at: AT, type: 'changed', changes: [{ name: 'expectedCompletionDate', value: AT }] },
    InboxItem: {
      ...{ id: `question-${ORDER_ID}`, kind: 'question', urgency: 'normal', since: AT },
      ...{
        dueBy: '2027-03-03T09:30:00.000Z',
        isDeadline: false,
        canDismiss: false,
        allowedTasks: ['cancel', 'accept'],
        resolutions: [],
        provider,
        order,
      },
    },
    DeskNote: { orderId: ORDER_ID, at: AT, actor: 'shop', text: 'Rang the provider.' },
    NotifiedOrder: { ...about, providerOrderId: '900000042', body: {} },
    InboxCounts: { question: 7, leaving: 1, refused: 2, late: 5, attention: 0 },
    OrderForm: { provider, orderType: 'new', body: { provider }, fields: dialect.forms.orders.new ?? [] },
    TaskForm: {
      ...{ kind: 'cancel', allowed: true, body: { productOrder: { id: ORDER_ID } } },
      fields: dialect.forms.tasks.cancel ?? [],
    },
    LineSummary: line,
    LineHistoryEntry: {
      ...{ at: AT, source: 'correction', actor: 'shop', note: 'Confirmed by the provider' },
      changes: [{ productId: line.id, attribute: 'status', from: 'active', to: 'terminated' }],
    },
    LineDetails: { ...line, isImported: false, parts: [{ id: line.id, status: 'active', values: [] }] },
  };
}
