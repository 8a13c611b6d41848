import { Text } from '#input';

export class Customer {
  @Text('The whole name.') name?: string;
  @Text('A phone or mobile number.') phone?: string;
  @Text('An e-mail address.') email?: string;
}

export class Address {
  @Text('The address on one line, in its country’s order.') text?: string;
  @Text('The provider’s key for it.') key?: string;
}

export class TechnicalValue {
  @Text('The provider’s name for it.', { required: true }) name!: string;
  @Text('Its value.', { required: true }) value!: string;
}

export class NamedOffer {
  @Text('Its id.', { required: true }) id!: string;
  @Text('Its name.', { required: true }) name!: string;
  @Text('What it is.') description?: string;
}
