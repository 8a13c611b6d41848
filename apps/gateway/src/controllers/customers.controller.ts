import { Controller, Delete, Get, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CustomerErasure, CustomerErasureOptions, CustomerExport, CustomerService } from '#housekeeping';
import { readQuery } from '#input';
import { InvalidInput, type JsonObject } from '#model';
import type { Caller } from '#orders';
import { Operation } from '../http/operation.decorator.js';
import { By, bytesOf, Id, QueryString } from '../http/parameters.decorator.js';

const CUSTOMER = 'The `relatedParty.id` that orders and lines give for the customer.';

@ApiTags('order desk')
@Controller('gateway/v1/customers')
export class CustomersController {
  constructor(private readonly customers: CustomerService) {}

  @Get(':id')
  @Operation({
    name: 'exportCustomer',
    summary: 'Export a customer’s orders and lines',
    description: 'It includes the orders that name only their line, and those that a provider opened on it.',
    access: 'operator',
    id: CUSTOMER,
    isReport: true,
    reply: { description: 'All of them.', type: CustomerExport },
    errors: { 409: 'The customer has more than 500 orders or lines.' },
  })
  export(@Id() id: string): Promise<object> {
    return this.customers.export(id);
  }

  @Delete(':id')
  @Operation({
    name: 'eraseCustomer',
    summary: 'Erase a customer',
    description:
      'Deletes the orders that the export has, and removes the customer from their lines and from unmatched notifications, ' +
      'all or nothing. A live line stays, with its address. The provider is not told.',
    access: 'operator',
    id: CUSTOMER,
    query: CustomerErasureOptions,
    reply: { description: 'What was erased, or would be.', type: CustomerErasure },
    errors: { 409: 'One of the orders is still open, or there are more than 500.' },
  })
  erase(
    @Id() id: string,
    @QueryString() query: JsonObject,
    @Req() request: FastifyRequest,
    @By() { actor }: Caller,
  ): Promise<CustomerErasure> {
    const { dryRun } = readQuery(CustomerErasureOptions, query);
    // An erasure cannot be undone, so what may have been meant as a dry run is refused.
    if (('dryRun' in query && dryRun === undefined) || bytesOf(request).length > 0) {
      const message = 'For a dry run, write ?dryRun=true. To erase, send no dryRun and no body.';
      throw new InvalidInput([{ path: '/dryRun', code: 'isBoolean', message }]);
    }
    return this.customers.erase(id, actor, dryRun);
  }
}
