import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Catalog } from '#catalog';
import { Settings } from '#platform';
import { Providers } from '#providers';
import { VERSION } from '../../package.js';
import { patchSchemas } from './patch-schemas.js';
import { addReplyExamples } from './reply-examples.js';
import { addRequestExamples } from './request-examples.js';

const DESCRIPTION = `One TMF622 v4 API for ordering fibre lines from several wholesalers.

Press **Authorize** and give an API key (in the sandbox: \`sandbox\`). Then post a \`productOrder\` with one of the
examples, and read it back to follow it. In an example, replace a word in capitals, such as ORDER_ID.

In the sandbox, an example order stays open for ten minutes, so that you can cancel or change it, and OPL's new line asks
the questions that its change examples answer. \`POST /sandbox/orders/{id}/advance\` ends a wait. Without the
\`[sandbox:…]\` tags in its description, an order completes in seconds.

Times come with \`Z\` or an offset, or as a bare date, and go out in UTC. A body is at most 1 MiB and 32 levels deep.`;

/** Swagger UI is served from the installed package, so it needs no CDN. */
export function serveDocs(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => describeApi(app), {
    customSiteTitle: 'order-gateway API',
    customCss: '.swagger-ui .topbar { display: none }',
    raw: ['json'],
    swaggerOptions: { validatorUrl: null, defaultModelsExpandDepth: 0 },
    // The page may call only its own origin, which need not be PUBLIC_URL.
    patchDocumentOnRequest: (request, _reply, document) =>
      (request as FastifyRequest).url.startsWith('/docs-json') ? document : { ...document, servers: [{ url: '/' }] },
  });
}

function describeApi(app: INestApplication): OpenAPIObject {
  const { publicUrl } = app.get(Settings);
  const providers = app.get(Providers);
  const webhookSecret = 'For providers: the webhook secret';
  const builder = new DocumentBuilder()
    .setTitle('order-gateway')
    .setDescription(DESCRIPTION)
    .setVersion(VERSION)
    .addServer(publicUrl, 'This gateway')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key, or an OpenID Connect access token' })
    .addSecurity('webhookBearer', {
      type: 'http',
      scheme: 'bearer',
      description: `${webhookSecret}, or an access token of its client.`,
    })
    .addSecurity('webhookBasic', { type: 'http', scheme: 'basic', description: `${webhookSecret}, as the password.` });
  const document = SwaggerModule.createDocument(app, builder.build());
  const schemas = document.components?.schemas ?? {};
  Object.assign(schemas, patchSchemas(schemas));
  addRequestExamples(document, providers, app.get(Catalog));
  addReplyExamples(document, providers, publicUrl);
  return document;
}
