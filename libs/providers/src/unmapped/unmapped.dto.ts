import { Instant, Text, Whole } from '#input';

export class UnmappedAttribute {
  @Text('Its place in the provider’s resource, without list indexes.', { required: true }) path!: string;
  @Whole('In how many replies and notifications it came.', { required: true }) count!: number;
  @Instant('When it last came.', { required: true }) lastSeen!: string;
  @Text('An order that has it, under `providerDetails.unmapped`.') orderId?: string;
}
