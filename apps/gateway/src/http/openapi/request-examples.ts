import type { ContentObject, OpenAPIObject } from '@nestjs/swagger';
import type { Catalog } from '#catalog';
import type { JsonObject } from '#model';
import type { Providers } from '#providers';
import { PATCH_BODY } from './patch-schemas.js';

type Examples = [summary: string, value: object, description?: string][];

const WEEK_MS = 7 * 86_400_000;
const DAY = /\d{4}-\d\d-\d\d/g;

/** Those that depend on the providers and the catalogue. The others stand with their routes. */
export function addRequestExamples(document: OpenAPIObject, providers: Providers, catalog: Catalog): void {
  const isSandbox = '/sandbox/stories' in document.paths;
  const asOrder = (body: JsonObject, stories?: readonly string[]): JsonObject =>
    isSandbox ? lasting(body, stories) : body;
  const ofDialects = (kind: 'order' | 'cancel' | 'change'): Examples =>
    providers.all.flatMap(({ id, dialect }) =>
      dialect.examples[kind].map(({ summary, body, stories }): Examples[number] => [
        `${id}: ${summary}`,
        inTheFuture(kind === 'order' ? asOrder({ provider: id, ...body }, stories) : body),
        isSandbox && kind === 'change'
          ? `Try these in their sequence, on an order placed from "${id}: a new line".`
          : undefined,
      ]),
    );
  const orders = [
    ...Object.entries(catalog.examples).map(([summary, body]): Examples[number] => [summary, asOrder(body)]),
    ...ofDialects('order'),
  ];
  const notifications = providers.all.flatMap(({ id, dialect }): Examples =>
    dialect.exampleNotification ? [[id, dialect.exampleNotification]] : [],
  );
  const byOperation: Record<string, Examples | undefined> = {
    createProductOrder: orders,
    previewOrder: orders,
    adoptOrder: orders
      .slice(0, 1)
      .map(([summary, body]) => [summary, { ...body, providerOrderId: 'PROVIDER_ORDER_ID' }]),
    createCancelProductOrder: ofDialects('cancel'),
    createChangeProductOrder: ofDialects('change'),
  };

  const operations = Object.values(document.paths).flatMap(({ post, patch }) => [post ?? [], patch ?? []].flat());
  for (const operation of operations) {
    const { operationId = '', requestBody: body, tags } = operation;
    if (operationId === 'patchProductOrder') operation.requestBody = PATCH_BODY;
    if (!body || !('content' in body)) continue;
    if (operationId === 'importProducts') body.content = importContent(body.content, catalog.all[0]?.id);
    const examples = tags?.includes('webhooks') ? notifications : byOperation[operationId];
    const json = body.content['application/json'];
    if (json && examples)
      json.examples = Object.fromEntries(
        examples.map(([summary, value, description]) => [summary, { summary, description, value }]),
      );
  }
}

/** A simulator completes an order in seconds, which is too quick for a person to try a cancellation or change on it. */
function lasting({ description, ...body }: JsonObject, stories: readonly string[] = []): JsonObject {
  const tags = [...stories, 'slow'].map((tag) => `[sandbox:${tag}]`);
  return { description: (typeof description === 'string' ? [description, ...tags] : tags).join(' '), ...body };
}

/** An example's dates are fixed, and one in the past earns a warning. So they move on, by whole weeks. */
export function inTheFuture(body: JsonObject, now = Date.now()): JsonObject {
  // A bare date is taken too, but the schema, and so a generated client, has only times.
  const json = JSON.stringify(body).replace(/(?<="\d{4}-\d\d-\d\d)(?=")/g, 'T11:00:00Z');
  const earliest = Math.min(...(json.match(DAY) ?? []).map(Date.parse));
  const lateMs = Math.max(Math.ceil((now + WEEK_MS - earliest) / WEEK_MS), 0) * WEEK_MS;
  return JSON.parse(
    json.replace(DAY, (day) => new Date(Date.parse(day) + lateMs).toISOString().slice(0, 10)),
  ) as JsonObject;
}

/** The example's columns are those that every provider and offer take. */
function importContent(declared: ContentObject, offer = 'YOUR_OFFER'): ContentObject {
  const rows = ['productId,offer,name,phone', `300100000010,${offer},Jan Przykładowy,+48221234567`];
  const line = {
    product: [{ id: '300100000010', productOffering: { id: offer } }],
    relatedParty: [{ role: 'customer', name: 'Jan Przykładowy', phone: '+48221234567' }],
  };
  return {
    'text/csv': { schema: { type: 'string' }, example: rows.join('\n') },
    'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': {
      schema: { type: 'string', format: 'binary' },
    },
    'application/json': { ...declared['application/json'], example: line },
  };
}
