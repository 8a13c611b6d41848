import { ProductOrderCreate } from '#dto';
import { Instant, Text } from '#input';

const ID = 'The provider’s id for the order that it already has.';
const DATE = 'When it was placed; now unless given. Give it if the gateway has later orders on the same line.';

export class Adoption extends ProductOrderCreate {
  @Text(ID, { required: true }) providerOrderId!: string;
  @Instant(DATE) orderDate?: string;
}

/** The fields that an adoption's body has in addition to those of a new order. */
export class AdoptedId {
  @Text(ID, { required: true }) providerOrderId!: string;
  @Instant(DATE) orderDate?: string;
}
