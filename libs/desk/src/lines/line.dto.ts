import { AnyJson, Flag, Instant, List, Nested, OneOf, CountedPaging, Text } from '#input';
import { SOURCES } from '#inventory';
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

class LineChange {
  @Text('The line’s root, or one of its parts.', { required: true }) productId!: string;
  @Text('As in the product, such as `status`. A characteristic is `productCharacteristic.<name>`.', { required: true })
  attribute!: string;
  @AnyJson('Its value before, if it had one.') from?: unknown;
  @AnyJson('Its value afterwards, if it has one.') to?: unknown;
}

export class LineHistoryEntry {
  @Instant('When it took effect. An import by release 0.2.0 has no time.') at?: string;
  @OneOf(
    SOURCES,
    '`inventory` is the provider’s. `opening` is what an earlier release had stored. `catalogue` is the gateway’s ' +
      'finding that the parts do not bear out the offer.',
    { required: true },
  )
  source!: string;
  @Text('The order, if that is the source.') orderId?: string;
  @Text('Who placed the order, imported, corrected or erased, or the provider whose inventory said it.') actor?: string;
  @Text('The note of a correction.') note?: string;
  @List(() => LineChange, 'What it changed. Empty if it repeated what was known, or was overruled.', { required: true })
  changes!: LineChange[];
}

export class LineFilter extends CountedPaging {
  @Text('Any id of the line or of a part, a phone number, or the starts of words of the customer’s name and address.')
  q?: string;
  @Text('Only this provider’s.') provider?: string;
  @OneOf(STATUSES, 'Only those with this status.') status?: string;
  @Text('Only those on this offer.') offer?: string;
}
