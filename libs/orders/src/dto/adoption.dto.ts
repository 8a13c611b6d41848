import { ProductOrderCreate } from '#dto';
import { Text } from '#input';

const ID = 'The provider’s id for the order that it already has.';

export class Adoption extends ProductOrderCreate {
  @Text(ID, { required: true }) providerOrderId!: string;
}

/** What an adoption has beyond an order's body. */
export class AdoptedId {
  @Text(ID, { required: true }) providerOrderId!: string;
}
