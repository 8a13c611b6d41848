import { FreeObject, Nested, OneOf, Text } from '#input';
import { ORDER_STATES } from '#model';
import { Address, Customer } from '../customer.dto.js';

export class NotifiedOrder {
  @Text('The provider’s id for the order.') providerOrderId?: string;
  @Text('The reference under which it was placed.') reference?: string;
  @OneOf(ORDER_STATES, 'The state that the notification gives.') state?: string;
  @Nested(() => Customer, 'The customer.') customer?: Customer;
  @Nested(() => Address, 'The address.') address?: Address;
  @FreeObject('The same as a part of an adoption’s body, to fill a form from.', { required: true }) body!: object;
}
