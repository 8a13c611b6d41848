import { Flag, Instant, List, Nested, OneOf, CountedPaging, Text } from '#input';
import { Address, Customer, NamedOffer, TechnicalValue } from '../customer.dto.js';

const STATUSES = ['pendingActive', 'active', 'terminated'] as const;

export class LineSummary {
  @Text('The provider’s id of the line’s root product.', { required: true }) id!: string;
  @Text('The provider.', { required: true }) provider!: string;
  @OneOf(STATUSES, 'Where it is in its life.', { required: true }) status!: string;
  @Nested(() => Customer, 'Its customer.') customer?: Customer;
  @Nested(() => Address, 'Where it is installed.') address?: Address;
  @Nested(() => NamedOffer, 'Our offer, or else the provider’s offering.') offer?: NamedOffer;
  @Instant('When it went into service.') startDate?: string;
  @Instant('When it went out of service.') terminationDate?: string;
}

class LinePart {
  @Text('The provider’s id for it.', { required: true }) id!: string;
  @Text('What the catalogue calls it.') name?: string;
  @Text('The provider’s name for it, or its offering.') offering?: string;
  @OneOf(STATUSES, 'Where it is in its life.', { required: true }) status!: string;
  @List(() => TechnicalValue, 'Its characteristics, serial number and other names.', { required: true })
  values!: TechnicalValue[];
}

export class LineDetails extends LineSummary {
  @List(() => LinePart, 'Its products, the root first and each after its parent.', { required: true })
  parts!: LinePart[];
  @Flag('Whether no order of the gateway’s made it, so that it can be forgotten.', { required: true })
  isImported!: boolean;
}

export class LineFilter extends CountedPaging {
  @Text('Any id of the line or of a part, a phone number, or the starts of words of the customer’s name and address.')
  q?: string;
  @Text('Only this provider’s.') provider?: string;
  @OneOf(STATUSES, 'Only those with this status.') status?: string;
  @Text('Only those on this offer.') offer?: string;
}
