import { OneOf, Text } from '#input';

export class LookupTest {
  @OneOf(
    ['found', 'notYet', 'notFound'],
    '`notYet`: the list was empty, but the order is younger than `SETTLE_MS`, or the request failed and may be tried again.',
    { required: true },
  )
  result!: 'found' | 'notYet' | 'notFound';

  @Text('Why it was not found.') problem?: string;
}
