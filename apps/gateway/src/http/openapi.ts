import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { Catalog } from '#catalog';
import { ORDERING_API } from '#orders';
import { Providers } from '#providers';
import { VERSION } from '../package.js';
import { IMPORT_ROUTE } from './uploads.js';

const DESCRIPTION = `One TMF622 v4 API for ordering fibre lines from several wholesalers.

Press **Authorize** and give an API key (in the sandbox: \`sandbox\`). Then post a \`productOrder\` with one of the
examples, and read it back to watch it complete. In an example, replace a word in capitals, such as ORDER_ID.

Times come with \`Z\` or an offset, or as a bare date, and go out in UTC. A body is at most 1 MiB and 32 levels deep.`;

const ROUTES = { order: 'productOrder', cancel: 'cancelProductOrder', change: 'changeProductOrder' } as const;

/** Swagger UI is served from the installed package, so it needs no CDN. */
export function serveDocs(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => describeApi(app), {
    customSiteTitle: 'order-gateway API',
    customCss: '.swagger-ui .topbar { display: none }',
    raw: ['json'],
    swaggerOptions: { validatorUrl: null, defaultModelsExpandDepth: 0 },
  });
}

function describeApi(app: INestApplication): OpenAPIObject {
  const builder = new DocumentBuilder()
    .setTitle('order-gateway')
    .setDescription(DESCRIPTION)
    .setVersion(VERSION)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key' });
  const document = SwaggerModule.createDocument(app, builder.build());
  for (const [kind, route] of Object.entries(ROUTES)) {
    const examples = app.get(Providers).all.flatMap(({ id, dialect }) =>
      dialect.examples[kind as keyof typeof ROUTES].map(({ summary, body }) => ({
        summary: `${id}: ${summary}`,
        value: kind === 'order' ? { provider: id, ...body } : body,
      })),
    );
    if (kind === 'order')
      examples.unshift(...Object.entries(app.get(Catalog).examples).map(([summary, value]) => ({ summary, value })));
    addExamples(document, `${ORDERING_API}/${route}`, examples);
    if (kind === 'order') addExamples(document, '/gateway/v1/preview', examples);
  }
  addFileImport(document, app.get(Catalog).all[0]?.id);
  return document;
}

/** The example's columns are those that every provider and offer take. */
function addFileImport(document: OpenAPIObject, offer = 'YOUR_OFFER'): void {
  const body = document.paths[IMPORT_ROUTE.replace(':id', '{id}')]?.post?.requestBody;
  if (!body || !('content' in body)) return;
  const rows = ['productId,offer,name,phone', `300100000010,${offer},Jan Przykładowy,+48221234567`];
  const line = {
    product: [{ id: '300100000010', productOffering: { id: offer } }],
    relatedParty: [{ role: 'customer', name: 'Jan Przykładowy', phone: '+48221234567' }],
  };
  body.content = {
    'text/csv': { schema: { type: 'string' }, example: rows.join('\n') },
    'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': {
      schema: { type: 'string', format: 'binary' },
    },
    'application/json': { ...body.content['application/json'], example: line },
  };
}

function addExamples(document: OpenAPIObject, path: string, examples: { summary: string; value: object }[]): void {
  const body = document.paths[path]?.post?.requestBody;
  const json = body && 'content' in body ? body.content['application/json'] : undefined;
  if (json)
    json.examples = { ...json.examples, ...Object.fromEntries(examples.map((example) => [example.summary, example])) };
}
