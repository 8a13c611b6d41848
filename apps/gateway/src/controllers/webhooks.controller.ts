import { applyDecorators, Controller, Post, Req } from '@nestjs/common';
import { ApiBody, ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { WebhookService } from '#intake';
import { Operation } from '../http/operation.decorator.js';
import { bytesOf } from '../http/parameters.decorator.js';

const PARAMETERS = {
  provider: 'The provider’s id.',
  secret: 'The provider’s webhook secret.',
  event: 'The event’s name.',
};

function Webhook(path: string, name: string, summary: string): MethodDecorator {
  const parameters = Object.entries(PARAMETERS).filter(([parameter]) => path.includes(`:${parameter}`));
  return applyDecorators(
    Post(path),
    Operation({
      name,
      summary,
      description:
        'For providers. The secret comes as a bearer token, a Basic password or a path segment, unless the provider has an access token. The bytes are stored ' +
        'before the answer and read after it, so one that cannot be read is acknowledged too, and shown to an operator.',
      access: 'provider',
      security: path.includes(':secret') ? [] : [{ webhookBearer: [] }, { webhookBasic: [] }],
      reply: { status: 204, description: 'Stored, or a duplicate of one that is.' },
      errors: {
        401: 'The secret is missing or wrong.',
        404: 'No such provider is configured.',
        413: 'The body is larger than 1 MiB, as it came or decompressed.',
      },
    }),
    ApiBody({
      description: 'The notification, in the provider’s dialect. A list of them is taken too.',
      schema: { type: 'object' },
    }),
    ...parameters.map(([parameter, description]) => ApiParam({ name: parameter, description, type: String })),
  );
}

@ApiTags('webhooks')
@Controller('webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: WebhookService) {}

  @Webhook(':provider', 'receiveNotification', 'Take a provider’s notification')
  receive(@Req() request: FastifyRequest): Promise<void> {
    return this.take(request);
  }

  @Webhook(':provider/listener/:event', 'receiveNotificationAtListener', 'The same, at a path for each event')
  receiveAtListener(@Req() request: FastifyRequest): Promise<void> {
    return this.take(request);
  }

  @Webhook(':provider/:secret', 'receiveNotificationWithSecret', 'The same, with the secret in the path')
  receiveWithSecret(@Req() request: FastifyRequest): Promise<void> {
    return this.take(request);
  }

  @Webhook(':provider/:secret/listener/:event', 'receiveNotificationWithBoth', 'The same, with both')
  receiveWithBoth(@Req() request: FastifyRequest): Promise<void> {
    return this.take(request);
  }

  private async take(request: FastifyRequest): Promise<void> {
    const { provider = '', event } = request.params as Partial<Record<string, string>>;
    const listener = event?.replace(/\W/g, '');
    const { 'content-type': contentType, 'content-encoding': contentEncoding } = request.headers;
    await this.webhooks.receive({ provider, listener, body: bytesOf(request), contentType }, contentEncoding);
  }
}
