import { Flag, Instant, Nested, OneOf, Text } from '#input';

export class NewAnswer {
  @Flag('Whether the provider says that the assumption is right.', { required: true }) holds!: boolean;
  @Text('What the provider said, and who said it.', { required: true }) note!: string;
}

class ProviderAnswer extends NewAnswer {
  @Text('The name of the key that recorded it.', { required: true }) recordedBy!: string;
  @Instant('When it was recorded.', { required: true }) recordedAt!: string;
}

export class AssumptionStatus {
  @Text('Its id within the dialect.', { required: true }) id!: string;
  @Text('What the adapter assumes.', { required: true }) text!: string;

  @OneOf(
    ['confirmed', 'contradicted', 'unseen'],
    'One contradiction outweighs any confirmation. What traffic showed is forgotten when the provider’s URLs, settings or adjustments change.',
    { required: true },
  )
  status!: 'confirmed' | 'contradicted' | 'unseen';

  @Text('An order whose exchanges show it.') orderId?: string;
  @Text('The notification that showed it last, if it was one.') notificationId?: string;
  @Instant('When traffic showed it last. For a confirmation, to the minute.') lastSeen?: string;
  @Flag('Whether an order could be lost or placed twice if it does not hold.', { required: true })
  risksOrders!: boolean;
  @Text('What to do if it does not hold.', { required: true }) remedy!: string;
  @Text('The remedy as YAML for the adjustments file. Put in the names that the provider really uses.')
  adjustment?: string;
  @Text('The traffic that can show it. Set unless `ask` is.') shownBy?: string;
  @Text('What to ask the provider. Set only where traffic cannot tell.') ask?: string;
  @Nested(() => ProviderAnswer, 'What the provider answered.') answer?: ProviderAnswer;
}
